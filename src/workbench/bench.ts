// The scene on the screen, and every way to change it. A change that fails or is cancelled leaves it as it was.
import type { Move } from "../api/adjust.js";
import { InputError } from "../astro/errors.js";
import type { Fit } from "../fit/fit.js";
import type { ArcOptions } from "../measure/arc.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import type { ParameterName } from "../orbit/parameters.js";
import { unmarked } from "../orbit/unconverged.js";
import { fixed, plural } from "../report/format.js";
import { arcEndingAt, arcOf } from "./arc-end.js";
import {
  filesOf,
  startingFrom,
  withFiles,
  withSettings,
  type InputFile,
  type Job,
  type Settings,
} from "./job.js";
import { stepInWords } from "./step-in-words.js";
import type { OnProgress, Scene } from "./tasks/scene.js";
import { coalesced, WorkerClient } from "./worker-client.js";

export type Cause = "job" | "step" | "slider";

export interface Display {
  show(scene: Scene, cause: Cause): void;
  /** Shows files that are not, or not yet, those of the scene. */
  propose(job: Job): void;
  narrate(text: string): void;
  /** Runs the work under a progress bar, and reports its failure. */
  attend(doing: string, work: (onProgress: OnProgress) => Promise<void>): Promise<void>;
  complain(error: unknown): void;
}

export class Bench {
  scene: Scene | null = null;
  keepsPeriod = false;
  private readonly client = new WorkerClient();
  private wanted: Move["values"] = {};
  /** The paper's loop is run whole and then shown a step at a time, so the steps are those of the command. */
  private loop: { readonly end: Scene; readonly fit: Fit; readonly taken: number } | null = null;
  /** The job that a change on the plots is still waiting for, which the next change must build on. */
  private revised: Job | null = null;
  private steps = Promise.resolve();

  constructor(private readonly display: Display) {}

  cancel(): void {
    this.wanted = {};
    this.client.cancel();
  }

  /** Fits the job, or only compares its first guess with the observations. */
  load(job: Job, isFitted: boolean, remark = ""): Promise<void> {
    this.wanted = {};
    this.display.propose(job);
    return this.display.attend(isFitted ? "Fitting" : "Comparing", async (onProgress) => {
      this.commit(await this.client.run(isFitted ? "fitJob" : "compareJob", job, onProgress), "job");
      this.display.narrate(remark);
    });
  }

  /** Adds files to `draft`, and fits them. */
  open(files: readonly File[], draft: Job): Promise<void> {
    return this.display.attend("Reading", async () => {
      const read = async (file: File): Promise<Omit<InputFile, "role">> => ({
        name: file.name,
        content: new Uint8Array(
          await file.arrayBuffer().catch(() => {
            throw new InputError(`${file.name}: it cannot be read. Is it a folder?`);
          }),
        ),
      });
      const added = await this.client.run("withRoles", await Promise.all(files.map(read)));
      // An orbit of the user's own has nothing to do with an example's observations.
      const leavesExample =
        added.some(({ role }) => role === "initial") &&
        filesOf(draft, "observations").some(({ isFromPage }) => isFromPage);
      const base = leavesExample ? { files: filesOf(draft, "weather"), settings: {} } : draft;
      await this.load(withFiles(base, added), true);
    });
  }

  /** Shows another orbit against the same observations and arc, unfitted. */
  compare(orbit: Orbit, remark: string): void {
    const { scene } = this;
    if (scene)
      void this.load(
        withSettings(startingFrom(scene.job, orbit), { ...arcOf(scene), method: "full" }),
        false,
        remark,
      );
  }

  endArcAt(orbit: number): void {
    if (this.scene) this.revise(this.scene, arcEndingAt(this.scene, orbit));
  }

  /** Leaves a perigee out, or puts it back. */
  toggleSkip(entry: string): void {
    if (!this.scene) return;
    const old = (this.revised ?? this.scene.job).settings.skipLines ?? [];
    const skipLines = old.includes(entry) ? old.filter((other) => other !== entry) : [...old, entry];
    this.revise(this.scene, { skipLines });
  }

  move(name: ParameterName, value: number): void {
    this.wanted = { ...this.wanted, [name]: value };
    this.catchUp().catch(this.display.complain);
  }

  /** Quick presses each count. */
  step(): void {
    const work = (): Promise<void> => this.display.attend("Correcting", () => this.advance(1));
    this.steps = this.steps.then(work);
  }

  runLoop(): void {
    void this.display.attend("Correcting", () => this.advance(Infinity));
  }

  private commit(scene: Scene, cause: Cause): void {
    this.scene = scene;
    this.loop = null;
    this.display.show(scene, cause);
  }

  private revise({ job, fit }: Scene, changes: Settings): void {
    const revised = (this.revised = withSettings(this.revised ?? job, changes));
    void this.load(revised, fit !== null).then(() => {
      if (this.revised === revised) this.revised = null;
    });
  }

  private async moved(
    scene: Scene,
    values: Move["values"],
    arc: ArcOptions,
    keepsPeriod: boolean,
  ): Promise<Scene> {
    const move = { observations: scene.perigees, orbit: unmarked(scene.orbit), arc, values, keepsPeriod };
    const { orbit, report } = await this.client.run("moveOrbit", move);
    // A first guess would otherwise turn the next fit from least squares to the paper's method.
    const method = scene.fit?.method === "full" ? "full" : scene.job.settings.method;
    const job = withSettings(startingFrom(scene.job, orbit), { ...arc, method });
    return { ...scene, job, orbit, report, fit: null };
  }

  private readonly catchUp = coalesced(async () => {
    const { scene, wanted } = this;
    this.wanted = {};
    if (!scene || Object.keys(wanted).length === 0) return;
    const next = await this.moved(scene, wanted, arcOf(scene), this.keepsPeriod);
    this.commit(next, "slider");
    const changeKm = next.orbit.elements.aKm - scene.orbit.elements.aKm;
    if (wanted.a === undefined && changeKm !== 0)
      this.display.narrate(`To keep the period, a was corrected to ${fixed(next.orbit.elements.aKm, 3)} km.`);
    else if (scene.fit) this.display.narrate("");
  });

  private async startLoop(scene: Scene): Promise<NonNullable<Bench["loop"]>> {
    const start = scene.fit ? startingFrom(scene.job, bareOrbit(scene.orbit)) : scene.job;

    const end = await this.client.run(
      "fitJob",
      withSettings(start, { ...arcOf(scene), method: "trend", drift: undefined }),
    );
    return { end, fit: end.fit as Fit, taken: 0 };
  }

  private async advance(count: number): Promise<void> {
    if (!this.scene) return;
    const loop = this.loop ?? (await this.startLoop(this.scene));
    const { end, fit } = loop;
    const last = fit.iterations.length - 1;
    const taken = Math.min(loop.taken + count, last);
    const next = fit.iterations[taken];
    const told =
      count === 1 && taken > 0 ? `Step ${taken}. ${stepInWords(fit.iterations[taken - 1], next)} ` : "";
    if (taken === last) {
      this.commit(end, "job");
      const outcome = fit.converged ? "ended" : "gave up";
      return this.display.narrate(`${told}The loop ${outcome} after ${plural(last, "step")}: ${fit.reason}.`);
    }
    this.commit(await this.moved(end, { a: next.aKm, e: next.e }, arcOf(end), false), "step");
    this.loop = { ...loop, taken };
    this.display.narrate(told);
  }
}
