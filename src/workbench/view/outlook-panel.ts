// The forecast and the re-entry, which follow the orbit once it has come to rest.
import { DAY_S, YEAR_S } from "../../astro/constants.js";
import { LAST_TT_S } from "../../astro/sky.js";
import { formatUtc, parseUtc } from "../../astro/time.js";
import type { Perigee } from "../../orbit/observation.js";
import type { Propagation } from "../../predict/ephemeris/perigees.js";
import type { ReentryPrediction } from "../../predict/reentry/reentry.js";
import { drawChart, type Point } from "../../report/figures/chart.js";
import { reentryFigures } from "../../report/figures/reentry.js";
import { clockTime, coordinates, fixed, rounded } from "../../report/format.js";
import { markup, type Content } from "../../report/markup.js";
import { list, paragraph } from "../../report/pages/page.js";
import { reentryVerdict } from "../../report/reentry-verdict.js";
import { htmlTable, tableOf } from "../../report/table.js";
import { lastFittedTime } from "../arc-end.js";
import { assets } from "../embedded-assets.js";
import type { Horizon } from "../tasks/outlook.js";
import type { Scene } from "../tasks/scene.js";
import { Cancelled, WorkerClient } from "../worker-client.js";
import { fill, find, onClick } from "./dom.js";
import { messageOf, progressOf } from "./notices.js";
import { figureCard, verdictBody } from "./summary.js";

const REST_MS = 400;
const PERIGEES_LISTED = 5;

function forecastBody({ perigees, warnings }: Propagation): Content {
  if (perigees.length === 0) return [paragraph("No perigee is left in this span."), list(warnings)];
  const points = (valueOf: (row: Perigee) => number | undefined): Point[] =>
    perigees.flatMap((row) => {
      const y = valueOf(row);
      return y === undefined ? [] : [{ x: parseUtc(row.time), y }];
    });
  const chart = (name: string, title: string, label: string, own: Point[]): Content =>
    own.length > 0 &&
    figureCard(
      drawChart({
        name,
        title,
        x: { label: "UTC", dates: true },
        y: { label },
        series: [{ colour: "blue", shape: "line", points: own }],
      }),
    );
  const [unit, unitS] = (perigees.at(-1)?.sigmaS ?? 0) > 7200 ? ["hours", 3600] : ["s", 1];
  const table = tableOf(perigees.slice(0, PERIGEES_LISTED), [
    ["orbit", (row) => row.orbit],
    ["next perigees (UTC)", (row) => clockTime(row.time)],
    ["sigma (s)", (row) => rounded(row.sigmaS, 2)],
    ["height (km)", (row) => fixed(row.heightKm, 1)],
    ["over", coordinates],
  ]);
  return [
    markup`<div class="verdict">${htmlTable(table)}</div>`,
    chart(
      "forecast-height",
      "Perigee height after the arc",
      "Perigee height (km)",
      points((row) => row.heightKm),
    ),
    chart(
      "forecast-sigma",
      "How well each perigee's time is known",
      `One sigma (${unit})`,
      points((row) => row.sigmaS && row.sigmaS / unitS),
    ),
  ];
}

const reentryBody = (prediction: ReentryPrediction): Content => [
  markup`<div class="verdict">${verdictBody(reentryVerdict(prediction))}</div>`,
  prediction.reentry && reentryFigures(prediction, assets.coastlines).map(figureCard),
];

export class OutlookPanel {
  private readonly client = new WorkerClient();
  private readonly form = find<HTMLFormElement>("#horizon");
  private readonly busy = find("#outlook-busy");
  private scene: Scene | null = null;
  private timer = 0;
  private turn = 0;

  constructor(onHorizon: () => void) {
    const renew = (): void => {
      onHorizon();
      void this.predict();
    };
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      renew();
    });
    const [slider, size] = [
      find<HTMLInputElement>("#burn-slider"),
      find<HTMLInputElement>("[name=burn]", this.form),
    ];
    slider.addEventListener("input", () => (size.value = slider.value));
    size.addEventListener("input", () => (slider.value = size.value));
    for (const control of [slider, size, find("[name=when]", this.form)])
      control.addEventListener("change", renew);
    onClick("#outlook-busy button", () => this.client.cancel());
  }

  horizonOf(scene: Scene): Horizon {
    const from = lastFittedTime(scene);
    const field = (name: string): number => {
      const input = find<HTMLInputElement>(`[name=${name}]`, this.form);
      return Number(input.validity.valid ? input.value : input.defaultValue);
    };
    const after = (years: number): string =>
      formatUtc(Math.min(LAST_TT_S - DAY_S, parseUtc(from) + years * YEAR_S)).slice(0, 10);
    return {
      from,
      forecastUntil: after(field("forecast")),
      reentryUntil: after(field("reentry")),
      samples: field("samples"),
      burns:
        field("burn") === 0
          ? []
          : [{ when: find<HTMLSelectElement>("[name=when]", this.form).value, deltaVMS: field("burn") }],
    };
  }

  show(scene: Scene): void {
    this.scene = scene;
    this.client.cancel();
    for (const id of ["#forecast", "#reentry"]) find(id).classList.add("stale");
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.predict(), REST_MS);
  }

  private async predict(): Promise<void> {
    const { scene } = this;
    if (!scene) return;
    const input = { orbit: scene.orbit, horizon: this.horizonOf(scene) };
    const onProgress = progressOf(find<HTMLProgressElement>("progress", this.busy));
    const parts: Record<string, () => Promise<Content>> = {
      "#forecast": async () => forecastBody(await this.client.run("forecast", input)),
      "#reentry": async () => reentryBody(await this.client.run("reentrySamples", input, onProgress)),
    };
    const waiting = new Set(Object.keys(parts));
    const settle = (id: string, content: Content): void => {
      fill(find(id), content);
      find(id).classList.remove("stale");
      waiting.delete(id);
    };
    if (scene.fit?.converged === false) {
      settle("#forecast", paragraph("The fit did not converge, so nothing is predicted from it."));
      return settle("#reentry", null);
    }
    const turn = ++this.turn;
    this.busy.hidden = false;
    for (const [id, make] of Object.entries(parts)) {
      try {
        settle(id, await make());
      } catch (error) {
        if (!(error instanceof Cancelled)) settle(id, paragraph(messageOf(error)));
        else break;
      }
    }
    if (turn !== this.turn) return;
    this.busy.hidden = true;
    // What is left was cancelled. By the user, unless a newer orbit is about to take its place.
    if (scene === this.scene)
      for (const id of waiting) settle(id, paragraph("Cancelled. Predict starts it again."));
  }
}
