// Does what the user asks: runs the work, and moves the state on by one of its transitions.
import * as state from "./state.js";
import type { Move } from "../api/adjust.js";
import type { OrbitOptions } from "../api/orbit.js";
import { InputError } from "../astro/errors.js";
import { present } from "../astro/statistics.js";
import type { Fit } from "../fit/fit.js";
import type { ArcOptions } from "../measure/arc.js";
import { bareOrbit, type Orbit } from "../orbit/orbit.js";
import type { ParameterName } from "../orbit/parameters.js";
import { unmarked } from "../orbit/unconverged.js";
import { fixed, plural } from "../report/format.js";
import { arcEndingAt, arcOf } from "./arc-end.js";
import { filesOf, startingFrom, withSettings, type InputFile, type Job, type Settings } from "./job.js";
import type { BenchState } from "./state.js";
import { stepInWords } from "./step-in-words.js";
import type { OnProgress, Scene } from "./tasks/scene.js";
import { Cancelled, coalesced, WorkerClient } from "./worker-client.js";

export type Cause = "job" | "step" | "slider";

export interface Display {
  /** After every transition. `cause` is given if the scene is new. */
  show(now: BenchState, cause?: Cause): void;
  /** Shows files that are not, or not yet, those of the scene. */
  propose(job: Job): void;
  /** Runs the work under a progress bar, and reports its failure. */
  attend(doing: string, work: (onProgress: OnProgress) => Promise<void>): Promise<void>;
  complain(error: unknown): void;
}

export class Bench {
  keepsPeriod = false;
  private now = state.EMPTY;
  private readonly client = new WorkerClient();
  private wanted: Move["values"] = {};
  private steps = Promise.resolve();

  constructor(private readonly display: Display) {}

  get scene(): Scene | null {
    return this.now.scene;
  }

  /** Stops the work in hand, or forgets a refusal. */
  abandon(): void {
    this.wanted = {};
    this.client.cancel();
    this.become(state.abandoned(this.now));
  }

  /** Fits the job, or only compares its first guess with the observations. */
  load(job: Job, isFitted: boolean, remark = ""): Promise<void> {
    this.wanted = {};
    this.become(state.asked(this.now, job));
    this.display.propose(job);
    return this.display.attend(isFitted ? "Fitting" : "Comparing", async (onProgress) => {
      try {
        const scene = await this.client.run(isFitted ? "fitJob" : "compareJob", job, onProgress);
        this.become(state.arrived(scene, present([remark, scene.remark]).join(" ").trim()), "job");
      } catch (error) {
        if (!(error instanceof Cancelled)) this.become(state.refused(this.now, job, String(error)));
        throw error;
      }
    });
  }

  /** Adds files to the work, and fits them. */
  open(files: readonly File[], typed: Settings): Promise<void> {
    return this.display.attend("Reading", async () => {
      const read = async (file: File): Promise<Omit<InputFile, "role">> => ({
        name: file.name,
        content: new Uint8Array(
          await file.arrayBuffer().catch(() => {
            throw new InputError(`${file.name}: it cannot be read. Is it a folder?`);
          }),
        ),
      });
      const added = await new WorkerClient().runOnce("withRoles", await Promise.all(files.map(read)));
      await this.load(state.jobAfterDrop(this.now, added, typed), true);
    });
  }

  /** Shows a typed orbit, with no observations. */
  type(typed: OrbitOptions): Promise<void> {
    return this.display.attend("Reading", async () => {
      const { orbit } = await new WorkerClient().runOnce("typedOrbit", typed);
      await this.load(
        startingFrom(
          {
            title: "A typed orbit",
            files: this.scene ? filesOf(this.scene.job, "weather") : [],
            settings: {},
          },
          orbit,
        ),
        false,
      );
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
    if (this.scene) this.revise(arcEndingAt(this.scene, orbit));
  }

  /** Leaves a perigee out, or puts it back. Asking twice does no more than asking once. */
  skip(entry: string, isLeftOut: boolean): void {
    const old = state.jobInHand(this.now)?.settings.skipLines ?? [];
    if (old.includes(entry) !== isLeftOut)
      this.revise({ skipLines: isLeftOut ? [...old, entry] : old.filter((other) => other !== entry) });
  }

  /** The sliders wait while a job is in hand. */
  move(name: ParameterName, value: number): void {
    if (this.now.pending) return;
    this.wanted = { ...this.wanted, [name]: value };
    this.catchUp().catch(this.display.complain);
  }

  backToFit(): void {
    const { lastFit } = this.now;
    this.abandon();
    if (lastFit) this.become(state.arrived(lastFit, ""), "job");
  }

  /** Quick presses each count. */
  step(): void {
    const work = (): Promise<void> => this.display.attend("Correcting", () => this.advance(1));
    this.steps = this.steps.then(work);
  }

  runLoop(): void {
    void this.display.attend("Correcting", () => this.advance(Infinity));
  }

  private become(next: BenchState, cause?: Cause): void {
    this.display.show((this.now = next), cause);
  }

  private revise(changes: Settings): void {
    const job = state.jobInHand(this.now);
    if (job) void this.load(withSettings(job, changes), this.scene?.fit != null);
  }

  private async sceneMoved(
    scene: Scene,
    values: Move["values"],
    arc: ArcOptions,
    keepsPeriod: boolean,
  ): Promise<Scene> {
    const { perigees: observations, tracking } = scene;
    const move = { observations, tracking, orbit: unmarked(scene.orbit), arc, values, keepsPeriod };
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
    const next = await this.sceneMoved(scene, wanted, arcOf(scene), this.keepsPeriod);
    const { aKm } = next.orbit.elements;
    const remarks = present([
      scene.orbit.history
        ? "This is now one orbit with constant forces, from the elements at the epoch."
        : null,
      wanted.a === undefined && aKm !== scene.orbit.elements.aKm
        ? `To keep the period, a was corrected to ${fixed(aKm, 3)} km.`
        : null,
    ]);
    this.become(state.moved(this.now, next, remarks.join(" ")), "slider");
  });

  private async advance(count: number): Promise<void> {
    const { scene } = this;
    if (!scene) return;
    if (scene.fit?.converged)
      return this.become(
        state.told(
          this.now,
          "The fit has converged, so the loop has nothing left to correct. Move a slider first.",
        ),
      );
    const start = scene.fit ? startingFrom(scene.job, bareOrbit(scene.orbit)) : scene.job;
    const { end, taken: before } = this.now.loop ?? {
      end: await this.client.run(
        "fitJob",
        withSettings(start, { ...arcOf(scene), method: "trend", drift: undefined }),
      ),
      taken: 0,
    };
    const fit = end.fit as Fit;
    const last = fit.iterations.length - 1;
    const taken = Math.min(before + count, last);
    const next = fit.iterations[taken];
    const words =
      count === 1 && taken > 0 ? `Step ${taken}. ${stepInWords(fit.iterations[taken - 1], next)} ` : "";
    if (taken === last) {
      const outcome = `The loop ${fit.converged ? "ended" : "gave up"} after ${plural(last, "step")}: ${fit.reason}.`;
      return this.become(state.arrived(end, words + outcome), "job");
    }
    const stepped = await this.sceneMoved(end, { a: next.aKm, e: next.e }, arcOf(end), false);
    this.become(state.moved(this.now, stepped, words, { end, taken }), "step");
  }
}
