import type { Command } from "../command.js";

/** Each is loaded only when it is asked for, so that starting one does not set up the others. */
export const COMMANDS: Readonly<Record<string, () => Promise<{ command: Command }>>> = {
  demo: () => import("./demo.js"),
  workbench: () => import("./workbench.js"),
  perigees: () => import("./perigees.js"),
  propagate: () => import("./propagate.js"),
  residuals: () => import("./residuals.js"),
  fit: () => import("./fit.js"),
  explore: () => import("./explore.js"),
  reentry: () => import("./reentry.js"),
  lifetime: () => import("./lifetime.js"),
  orbit: () => import("./orbit.js"),
  launch: () => import("./launch.js"),
  survey: () => import("./survey.js"),
  passes: () => import("./passes.js"),
  standard: () => import("./standard.js"),
};

export const loadCommands = (
  names = Object.keys(COMMANDS),
): Promise<(Command & { readonly name: string })[]> =>
  Promise.all(names.map(async (name) => ({ name, ...(await COMMANDS[name]()).command })));
