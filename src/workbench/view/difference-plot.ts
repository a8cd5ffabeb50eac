// How far the predictions have moved since the sliders were taken up.
import type { Orbit } from "../../orbit/orbit.js";
import { drawChart } from "../../report/figures/chart.js";
import type { Figure } from "../../report/figures/svg.js";
import { lastFittedOrbit } from "../arc-end.js";
import type { Scene } from "../tasks/scene.js";
import { coalesced, WorkerClient } from "../worker-client.js";
import { fill, find } from "./dom.js";
import { figureCard } from "./summary.js";

/** Past the end of Explorer 28's life. */
const FEWEST_ORBITS = 200;
/** Between redraws, so that a drag leaves the processor to the residuals. */
const PAUSE_MS = 150;

export class DifferencePlot {
  private readonly client = new WorkerClient();
  private readonly element = find("#parting");
  private reference: Orbit | null = null;
  private latest: Scene | null = null;

  measureFrom(reference: Orbit): void {
    this.reference = reference;
    this.latest = null;
    this.element.hidden = true;
  }

  show(scene: Scene): Promise<void> {
    this.latest = scene;
    return this.catchUp();
  }

  private readonly catchUp = coalesced(async () => {
    const { latest, reference } = this;
    if (!latest || !reference) return;
    const lastFitted = lastFittedOrbit(latest);
    const orbits = Math.max(FEWEST_ORBITS, 2 * lastFitted);
    const rows = await this.client.run("orbitDifferences", { orbit: latest.orbit, reference, orbits });
    if (!this.latest) return;
    const figureOf = (key: "dtS" | "dhKm", what: string, unit: string): Figure => {
      const points = rows.map((row) => ({ x: row.orbit, y: row[key] }));
      const [within, beyond] = [
        points.filter(({ x }) => x <= lastFitted),
        points.filter(({ x }) => x >= lastFitted),
      ];
      return drawChart({
        name: `parting-${what}`,
        title: `How far the sliders have moved the predicted ${what}s`,
        x: { label: "Orbit number", whole: true },
        y: { label: `Change in ${what} (${unit})` },
        series: [
          { label: "in the arc", colour: "blue", shape: "line", points: within },
          { label: "beyond it", colour: "orange", shape: "line", points: beyond },
        ],
      });
    };
    fill(this.element, [figureOf("dtS", "time", "s"), figureOf("dhKm", "height", "km")].map(figureCard));
    this.element.hidden = false;
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  });
}
