// Makes one of the report's residual figures answer to a pointer.
import { scaleLinear } from "d3-scale";
import type { Residual } from "../../measure/residual-report.js";
import { FRAME, type Scale } from "../../report/figures/chart.js";
import { residualPoints } from "../../report/figures/residuals.js";
import { px, type Figure } from "../../report/figures/svg.js";
import { markup, printable } from "../../report/markup.js";
import { fill, find } from "./dom.js";

export interface PlotActions {
  choose(row: Residual | null): void;
  zoom(fromOrbit: number, toOrbit: number): void;
  endArcAt(orbit: number): void;
}

/** In the figure's own units: how far a click may miss its point, and how far a drag must go. */
const REACH = 24;
const LEAST_DRAG = 10;

interface Placed {
  readonly row: Residual;
  readonly x: number;
  readonly y: number;
}

function centreOf(mark: Element): { x: number; y: number } {
  const start = /^M(\S+) ([-\d.]+)/.exec(mark.getAttribute("d") ?? "");
  return {
    x: Number(start?.[1] ?? mark.getAttribute("cx")),
    y: Number(start?.[2] ?? mark.getAttribute("cy")),
  };
}

export class Plot {
  private placed: Placed[] = [];
  /** From an orbit's number to its x; null with too few points to tell. */
  private scale: Scale | null = null;
  private overlay: Element | null = null;
  private drag: { readonly fromX: number; readonly isArcEnd: boolean; x: number } | null = null;
  private arcEndOrbit = -Infinity;
  private chosen: Residual | null = null;

  constructor(
    readonly element: HTMLElement,
    private readonly key: "dtS" | "dhKm",
    private readonly actions: PlotActions,
  ) {
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || !this.overlay) return;
      const { x } = this.locate(event);
      this.drag = { fromX: x, x, isArcEnd: (event.target as Element).closest(".arc-end") !== null };
      element.setPointerCapture(event.pointerId);
    });
    element.addEventListener("pointermove", (event) => {
      if (!this.drag) return;
      this.drag.x = Math.max(FRAME.left, Math.min(FRAME.right, this.locate(event).x));
      this.annotate();
    });
    element.addEventListener("pointerup", (event) => this.release(event));
    element.addEventListener("pointercancel", () => {
      this.drag = null;
      this.annotate();
    });
  }

  /** A figure says which row each mark stands for only by its tip, so that is how they are matched. */
  draw({ svg }: Figure, rows: readonly Residual[], arcEndOrbit: number): void {
    fill(this.element, svg);
    const byTip = new Map(
      rows.flatMap((row) => residualPoints([row], this.key).map(({ tip = "" }) => [printable(tip), row])),
    );
    this.placed = [...this.element.querySelectorAll("title")].flatMap(({ textContent, parentElement }) => {
      const row = byTip.get(textContent ?? "");
      return row && parentElement ? [{ row, ...centreOf(parentElement) }] : [];
    });
    const ordered = this.placed.toSorted((a, b) => a.x - b.x);
    const ends = [ordered[0], ordered[ordered.length - 1]];
    this.scale =
      ordered.length > 1 && ends[0].x < ends[1].x
        ? scaleLinear(
            ends.map(({ row }) => row.orbit),
            ends.map(({ x }) => x),
          )
        : null;
    const root = find("svg", this.element);
    this.overlay = root.appendChild(document.createElementNS(root.namespaceURI, "g"));
    this.arcEndOrbit = arcEndOrbit;
    this.annotate();
  }

  highlight(row: Residual | null): void {
    this.chosen = row;
    this.annotate();
  }

  private locate({ clientX, clientY }: PointerEvent): DOMPoint {
    return new DOMPoint(clientX, clientY).matrixTransform(
      find<SVGSVGElement>("svg", this.element).getScreenCTM()?.inverse(),
    );
  }

  private release(event: PointerEvent): void {
    const { drag, scale } = this;
    if (!drag) return;
    this.drag = null;
    if (scale && Math.abs(drag.x - drag.fromX) >= LEAST_DRAG) {
      const [from, to] = [scale.invert(drag.fromX), scale.invert(drag.x)];
      if (drag.isArcEnd) this.actions.endArcAt(Math.floor(to));
      else this.actions.zoom(Math.min(from, to), Math.max(from, to));
    } else {
      const at = this.locate(event);
      const away = ({ x, y }: Placed): number => Math.hypot(x - at.x, y - at.y);
      const [nearest] = this.placed.filter((point) => away(point) < REACH).sort((a, b) => away(a) - away(b));
      this.actions.choose(nearest?.row ?? null);
    }
    this.annotate();
  }

  private annotate(): void {
    const { drag, overlay, scale } = this;
    if (!overlay) return;
    const { left, right, top, bottom } = FRAME;
    const lastX = scale?.(this.arcEndOrbit) ?? NaN;
    const restingX =
      lastX >= left && lastX <= right ? Math.min(right, scale?.(this.arcEndOrbit + 0.5) ?? right) : null;
    const endX = drag?.isArcEnd ? drag.x : restingX;
    const chosen = this.placed.find(({ row }) => row === this.chosen);
    fill(overlay, [
      drag?.isArcEnd === false &&
        markup`<rect class="brush" x="${Math.min(drag.fromX, drag.x)}" y="${top}" width="${Math.abs(drag.x - drag.fromX)}" height="${bottom - top}"/>`,
      endX !== null &&
        markup`<g class="arc-end" transform="translate(${px(endX)} 0)"><desc>The end of the fitted arc</desc>
<rect x="-16" y="${top}" width="32" height="${bottom - top}" fill="transparent"/>
<path d="M0 ${top}V${bottom}" stroke="currentColor" stroke-width="1.5" stroke-dasharray="5 4"/>
<rect x="-15" y="${bottom - 9}" width="30" height="18" rx="9" fill="currentColor"/>
<path class="paper" d="M-3 ${bottom - 5}v10l-7 -5zM3 ${bottom - 5}v10l7 -5z"/></g>`,
      chosen && markup`<circle class="chosen" cx="${chosen.x}" cy="${chosen.y}" r="9"/>`,
    ]);
  }
}
