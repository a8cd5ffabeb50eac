// The map of the residuals over two quantities. A click on it loads that node's orbit.
import type { Exploration } from "../../explore/explore.js";
import type { Orbit } from "../../orbit/orbit.js";
import { PARAMETER_NAMES, withValue, type ParameterName } from "../../orbit/parameters.js";
import { FRAME } from "../../report/figures/chart.js";
import { mapFigures } from "../../report/figures/family.js";
import { WIDTH } from "../../report/figures/svg.js";
import { rounded } from "../../report/format.js";
import { list, paragraph } from "../../report/pages/page.js";
import { exploreVerdict } from "../../report/verdicts.js";
import { arcOf } from "../arc-end.js";
import { withSettings } from "../job.js";
import type { Scene } from "../tasks/scene.js";
import { Cancelled, WorkerClient } from "../worker-client.js";
import { fill, find, onClick } from "./dom.js";
import { messageOf, progressOf } from "./notices.js";
import { figureCard } from "./summary.js";

export class MapPanel {
  private readonly client = new WorkerClient();
  private readonly form = find<HTMLFormElement>("#mapping form");
  private readonly choices = ["x", "y"].map((name) => find<HTMLSelectElement>(`[name=${name}]`, this.form));
  private scene: Scene | null = null;
  private drawn: Exploration | null = null;

  constructor(private readonly onOrbit: (orbit: Orbit, remark: string) => void) {
    for (const [k, choice] of this.choices.entries()) {
      choice.append(...PARAMETER_NAMES.map((name) => new Option(name)));
      choice.value = k === 0 ? "argp" : "raan";
    }
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.draw();
    });
    onClick("#mapping span button", () => this.client.cancel());
    find("#map").addEventListener("click", (event) => this.pick(event));
  }

  /** A map lasts for as long as its observations do. */
  show(scene: Scene): void {
    const times = (own: Scene | null): string => String(own?.perigees.map(({ time }) => time));
    if (times(scene) !== times(this.scene)) {
      this.client.cancel();
      this.drawn = null;
      fill(find("#map"), null);
    }
    this.scene = scene;
    find("#mapping").hidden = !scene.report || scene.tracking.length > 0;
  }

  private async draw(): Promise<void> {
    if (!this.scene) return;
    const busy = find("span", this.form);
    const job = withSettings(this.scene.job, arcOf(this.scene));
    const map = this.choices.map(({ value }) => value as ParameterName);
    const work = this.client.run(
      "mapJob",
      { job, map },
      progressOf(find<HTMLProgressElement>("progress", busy)),
    );
    busy.hidden = false;
    try {
      this.drawn = await work;
      const { findings } = exploreVerdict(this.drawn);
      const notes = this.drawn.map ? ["Click the map to load that orbit.", ...findings] : this.drawn.warnings;
      fill(find("#map"), [mapFigures(this.drawn).map(figureCard), list(notes)]);
    } catch (error) {
      if (!(error instanceof Cancelled)) fill(find("#map"), paragraph(messageOf(error)));
    }
    busy.hidden = true;
  }

  private pick({ target, clientX, clientY }: MouseEvent): void {
    const box = (target as Element).closest("svg")?.getBoundingClientRect();
    const { map, mapAxes } = this.drawn ?? {};
    if (!box || !map || !mapAxes) return;
    const { names, x, y, origin } = mapAxes;
    const scale = WIDTH / box.width;
    const column = Math.floor(
      (x.length * ((clientX - box.left) * scale - FRAME.left)) / (FRAME.right - FRAME.left),
    );
    const row = Math.floor(
      (y.length * (FRAME.bottom - (clientY - box.top) * scale)) / (FRAME.bottom - FRAME.top),
    );
    const values = column in x && row in y && map[row * x.length + column].values;
    if (!values) return;
    this.onOrbit(
      PARAMETER_NAMES.reduce((orbit, name) => withValue(orbit, name, values[name]), origin),
      `This is the map's orbit for ${names[0]} ${rounded(x[column], 7)} and ${names[1]} ${rounded(y[row], 7)}.`,
    );
  }
}
