// Figures 7 and 8, with one zoom, one chosen point and one end of the arc between them.
import { largest, smallest } from "../../astro/statistics.js";
import type { Residual } from "../../measure/residual-report.js";
import { residualFigures } from "../../report/figures/residuals.js";
import { manoeuvresOf } from "../../report/manoeuvres.js";
import { lastFittedOrbit } from "../arc-end.js";
import type { Bench } from "../bench.js";
import { filesOf } from "../job.js";
import type { Scene } from "../tasks/scene.js";
import { fill, find, onClick } from "./dom.js";
import { Inspector } from "./inspector.js";
import { Plot, type PlotActions } from "./plot.js";

const FEWEST_SHOWN = 2;

const isSameRow = (a: Residual, b: Residual): boolean =>
  a.file === b.file && a.line === b.line && (a.time === b.time || a.dtS === null);

export class ResidualPlots {
  private scene: Scene | null = null;
  private window: readonly [number, number] | null = null;
  private chosen: Residual | null = null;
  private readonly plots: Plot[];
  private readonly inspector: Inspector;
  private readonly arc = find<HTMLInputElement>("#arc");

  constructor(bench: Pick<Bench, "endArcAt" | "skip">) {
    this.inspector = new Inspector((entry, isLeftOut) => bench.skip(entry, isLeftOut));
    const actions: PlotActions = {
      choose: (row) => this.choose(row),
      zoom: (from, to) => this.zoom([from, to]),
      endArcAt: (orbit) => bench.endArcAt(Math.max(Number(this.arc.min), orbit)),
    };
    this.plots = [
      new Plot(find("#time-plot"), "dtS", actions),
      new Plot(find("#height-plot"), "dhKm", actions),
    ];
    const keys: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.chooseNext(-1),
      ArrowRight: () => this.chooseNext(1),
      "+": () => this.zoomBy(0.5),
      "=": () => this.zoomBy(0.5),
      "-": () => this.zoomBy(2),
      "0": () => this.zoom(null),
      Escape: () => this.choose(null),
      Delete: () => this.inspector.leaveOut(),
      Backspace: () => this.inspector.leaveOut(),
    };
    for (const { element } of this.plots) {
      element.addEventListener("dblclick", () => this.zoom(null));
      element.addEventListener("keydown", (event) => {
        const act = keys[event.key];
        if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        act();
      });
    }
    onClick("#zoom-in", () => this.zoomBy(0.5));
    onClick("#zoom-out", () => this.zoomBy(2));
    onClick("#zoom-all", () => this.zoom(null));
    this.arc.addEventListener("input", () => fill(find("#arc-text"), this.arc.value));
    this.arc.addEventListener("change", () => {
      // Few orbits may have been observed, so a wider arc runs to the next that was.
      const wanted = this.arc.valueAsNumber;
      const isWider = this.scene !== null && wanted > lastFittedOrbit(this.scene);
      const end = isWider
        ? smallest(this.rows.map(({ orbit }) => orbit).filter((orbit) => orbit >= wanted))
        : wanted;
      this.arc.value = String(end);
      bench.endArcAt(end);
    });
  }

  show(scene: Scene): void {
    const observed = (of: Scene | null): string =>
      String(of && filesOf(of.job, "observations").map(({ name }) => name));
    if (observed(scene) !== observed(this.scene)) this.window = this.chosen = null;
    this.scene = scene;
    find("#plots").hidden = find("#plot-tools").hidden = this.rows.length === 0;
    if (this.rows.length === 0) return;
    const { chosen } = this;
    if (this.within(this.window).length < FEWEST_SHOWN) this.window = null;
    this.showArc();
    this.draw();
    this.choose((chosen && this.rows.find((row) => isSameRow(row, chosen))) ?? null);
  }

  /** Puts the arc's slider where the scene's arc ends. */
  showArc(): void {
    if (!this.scene || this.rows.length === 0) return;
    [this.arc.min, this.arc.max] = this.span.map(String);
    this.arc.value = String(lastFittedOrbit(this.scene));
    fill(find("#arc-text"), this.arc.value);
  }

  private get rows(): Residual[] {
    return this.scene?.report?.residuals ?? [];
  }

  private get span(): [number, number] {
    const orbits = this.rows.map(({ orbit }) => orbit);
    return [smallest(orbits), largest(orbits)];
  }

  private within(window: readonly [number, number] | null): Residual[] {
    return window ? this.rows.filter(({ orbit }) => orbit >= window[0] && orbit <= window[1]) : this.rows;
  }

  private draw(): void {
    const { scene } = this;
    if (!scene?.report) return;
    const rows = this.within(this.window);
    const figures = residualFigures(rows, {
      manoeuvres: manoeuvresOf(scene.report),
      isNumberedFromEpoch: true,
    });
    this.plots.forEach((plot, k) => plot.draw(figures[k], rows, lastFittedOrbit(scene)));
  }

  private zoom(window: readonly [number, number] | null): void {
    const { length } = this.within(window);
    if (length < FEWEST_SHOWN) return;
    this.window = length === this.rows.length ? null : window;
    this.draw();
  }

  /** About the chosen point, if there is one. */
  private zoomBy(factor: number): void {
    const [from, to] = this.window ?? this.span;
    this.zoomRound(this.chosen?.orbit ?? (from + to) / 2, factor * (to - from));
  }

  private zoomRound(orbit: number, width: number): void {
    const [first, last] = this.span;
    const from = Math.max(first, Math.min(last - width, orbit - width / 2));
    this.zoom([from, from + width]);
  }

  private chooseNext(direction: 1 | -1): void {
    const { rows, chosen, window } = this;
    const row = chosen
      ? rows[rows.indexOf(chosen) + direction]
      : this.within(window).at(direction > 0 ? 0 : -1);
    if (!row) return;
    if (window && !this.within(window).includes(row)) this.zoomRound(row.orbit, window[1] - window[0]);
    this.choose(row);
  }

  private choose(row: Residual | null): void {
    this.chosen = row;
    for (const plot of this.plots) plot.highlight(row);
    if (this.scene) this.inspector.show(this.scene, row);
  }
}
