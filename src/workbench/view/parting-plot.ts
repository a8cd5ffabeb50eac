// How far the predictions have moved since the sliders were taken up.
import type { Orbit } from "../../orbit/orbit.js";
import { drawChart } from "../../report/figures/chart.js";
import { lastFittedOrbit } from "../arc-end.js";
import { coalesced, Lane } from "../lane.js";
import type { Scene } from "../tasks/scene.js";
import { fill, find } from "./dom.js";

/** Past the end of Explorer 28's life. */
const FEWEST_ORBITS = 200;

export class PartingPlot {
  private readonly lane = new Lane();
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
    const rows = await this.lane.run("parting", { orbit: latest.orbit, reference, orbits });
    if (!this.latest) return;
    const points = rows.map(({ orbit, dtS }) => ({ x: orbit, y: dtS }));
    const { svg } = drawChart({
      name: "parting",
      title: "How far the sliders have moved the predictions",
      x: { label: "Orbit number", whole: true },
      y: { label: "Change in perigee time (s)" },
      series: [
        {
          label: "in the arc",
          colour: "blue",
          shape: "line",
          points: points.filter(({ x }) => x <= lastFitted),
        },
        {
          label: "beyond it",
          colour: "orange",
          shape: "line",
          points: points.filter(({ x }) => x >= lastFitted),
        },
      ],
    });
    fill(this.element, svg);
    this.element.hidden = false;
  });
}
