// All that the page holds of the user's work, as one value, and every way that it can change. A change that fails or is
// cancelled leaves the scene as it was.
import type { Role } from "../api/file-roles.js";
import { filesOf, withFiles, withSettings, type InputFile, type Job, type Settings } from "./job.js";
import type { Scene } from "./tasks/scene.js";

/** The paper's loop is run whole and then shown a step at a time, so the steps are those of the command. */
export interface Loop {
  readonly end: Scene;
  readonly taken: number;
}

export interface BenchState {
  /** What is on the screen. */
  readonly scene: Scene | null;
  /** The job that is being worked on. The next edit builds on it. */
  readonly pending: Job | null;
  /** The last job, with its message, if it was refused. It stays in the form to be mended. */
  readonly refused: { readonly job: Job; readonly message: string } | null;
  /** The fit that the sliders or the loop's steps have moved away from. */
  readonly lastFit: Scene | null;
  readonly loop: Loop | null;
  /** It tells of the scene, and goes with it. */
  readonly narration: string;
}

export const EMPTY: BenchState = {
  scene: null,
  pending: null,
  refused: null,
  lastFit: null,
  loop: null,
  narration: "",
};

export const asked = (state: BenchState, job: Job): BenchState => ({ ...state, pending: job, refused: null });

export const arrived = (scene: Scene, narration: string): BenchState => ({ ...EMPTY, scene, narration });

export const refused = (state: BenchState, job: Job, message: string): BenchState => ({
  ...state,
  pending: null,
  refused: { job, message },
});

/** By Cancel, or by dismissing a refusal. */
export const abandoned = (state: BenchState): BenchState => ({ ...state, pending: null, refused: null });

/** By a slider, or by a step of the loop. */
export const moved = (
  state: BenchState,
  scene: Scene,
  narration: string,
  loop: Loop | null = null,
): BenchState => ({
  ...arrived(scene, narration),
  lastFit: state.scene?.fit ? state.scene : state.lastFit,
  loop,
});

export const told = (state: BenchState, narration: string): BenchState => ({ ...state, narration });

/** The job that an edit on the plots changes. */
export const jobInHand = ({ pending, scene }: BenchState): Job | null => pending ?? scene?.job ?? null;

/**
 * The job that dropped files make. They join the scene's, and not one that was cancelled or refused, unless they are what that
 * one lacked. `typed` are the options in the form that have not been used yet.
 */
export function jobAfterDrop(state: BenchState, added: readonly InputFile[], typed: Settings): Job {
  const has = (role: Role): boolean => added.some((file) => file.role === role);
  const lacked = (role: Role, flag: string): boolean =>
    has(role) && Boolean(state.refused?.message.includes(flag));
  const isMended =
    !has("observations") && (lacked("stations", "--stations") || lacked("initial", "--initial"));
  const own = (isMended ? state.refused?.job : jobInHand(state)) ?? { files: [], settings: {} };
  // An orbit of the user's own has nothing to do with an example's observations.
  const leavesExample = has("initial") && filesOf(own, "observations").some(({ isFromPage }) => isFromPage);
  return withSettings(
    withFiles(leavesExample ? { files: filesOf(own, "weather"), settings: {} } : own, added),
    typed,
  );
}
