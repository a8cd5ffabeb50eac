// Joins the bench to the parts of the page.
import { provideSkyTable } from "../astro/sky.js";
import { Bench, type Cause } from "./bench.js";
import { assets, skyTable } from "./embedded-assets.js";
import { EXAMPLES } from "./examples.js";
import type { BenchState } from "./state.js";
import { DifferencePlot } from "./view/difference-plot.js";
import { fill, find, onClick } from "./view/dom.js";
import { onFiles } from "./view/file-drop.js";
import { JobForm } from "./view/job-form.js";
import { MapPanel } from "./view/map-panel.js";
import { hideFault, showFault, underProgressBar } from "./view/notices.js";
import { OutlookPanel } from "./view/outlook-panel.js";
import { ResidualPlots } from "./view/residual-plots.js";
import { SavePanel } from "./view/save-panel.js";
import { Sliders } from "./view/sliders.js";
import { showSummary } from "./view/summary.js";
import { onTypedOrbit } from "./view/typed-form.js";
import { Cancelled } from "./worker-client.js";

provideSkyTable(() => skyTable);

const examples = find<HTMLSelectElement>("#example");
const keep = find<HTMLInputElement>("#keep");

/** Takes the controls back from a change that did not happen. */
function complain(error: unknown): void {
  if (error instanceof Cancelled) return;
  showFault(error);
  sliders.restore();
  plots.showArc();
}

function showCommand(): void {
  if (bench.scene) saving.show(bench.scene, outlook.horizonOf(bench.scene));
}

function show({ scene, pending, lastFit, narration }: BenchState, cause?: Cause): void {
  find<HTMLFieldSetElement>("#hands").disabled = pending !== null;
  find("#back").hidden = !lastFit;
  fill(find("#narration"), narration);
  if (!scene || !cause) return;
  for (const id of ["#step", "#run"])
    find<HTMLButtonElement>(id).disabled = !scene.report || scene.tracking.length > 0;
  examples.value = scene.job.title ?? "";
  hideFault();
  showSummary(scene);
  plots.show(scene);
  sliders.show(scene.orbit, cause === "job");
  // What was typed and not yet used outlasts a slider.
  const typed = cause === "job" ? {} : form.typed;
  form.show(scene.job, typed);
  outlook.show(scene);
  map.show(scene);
  if (cause === "slider") parting.show(scene).catch(complain);
  else parting.measureFrom(scene.orbit);
  showCommand();
}

function revert(): void {
  bench.abandon();
  hideFault();
  plots.showArc();
  if (bench.scene) form.show(bench.scene.job);
}

function openExample(index: number): void {
  const { title, job, hint, isFitted = false, keepsPeriod = false } = EXAMPLES[index];

  keep.checked = bench.keepsPeriod = keepsPeriod;
  void bench.load({ ...job, title }, isFitted, hint);
}

const bench: Bench = new Bench({
  show,
  complain,
  propose: (job) => form.show(job),

  attend: (doing, work) => underProgressBar(doing, work).catch(complain),
});
const sliders = new Sliders((name, value) => bench.move(name, value));
const plots = new ResidualPlots(bench);
const parting = new DifferencePlot();
const outlook = new OutlookPanel(showCommand);
const map = new MapPanel((orbit, remark) => bench.compare(orbit, remark));
const saving = new SavePanel();
const form = new JobForm((job) => void bench.load(job, true));

onFiles((files) => void bench.open(files, form.typed));
onTypedOrbit((typed) => void bench.type(typed), complain);
onClick("#back", () => bench.backToFit());
onClick("#step", () => bench.step());
onClick("#run", () => bench.runLoop());
onClick("#busy button", () => {
  bench.abandon();
  plots.showArc();
});
onClick("#fault-dismiss", revert);
onClick("#fault-options", () => find("#job [name=object]").focus());
keep.addEventListener("change", () => {
  bench.keepsPeriod = keep.checked;
  if (bench.scene) parting.measureFrom(bench.scene.orbit);
});
examples.append(...EXAMPLES.map(({ title }) => new Option(title)));
examples.addEventListener("change", () => openExample(examples.selectedIndex - 1));
fill(find("#version"), assets.version);
openExample(0);
