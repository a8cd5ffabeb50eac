import type { Command } from "../command.js";
import { demoCommand } from "./demo.js";
import { exploreCommand } from "./explore.js";
import { fitCommand } from "./fit.js";
import { lifetimeCommand } from "./lifetime.js";
import { passesCommand } from "./passes.js";
import { perigeesCommand } from "./perigees.js";
import { propagateCommand } from "./propagate.js";
import { reentryCommand } from "./reentry.js";
import { residualsCommand } from "./residuals.js";
import { standardCommand } from "./standard.js";
import { surveyCommand } from "./survey.js";
import { workbenchCommand } from "./workbench.js";

export const COMMANDS: readonly Command[] = [
  demoCommand,
  workbenchCommand,
  perigeesCommand,
  propagateCommand,
  residualsCommand,
  fitCommand,
  exploreCommand,
  reentryCommand,
  lifetimeCommand,
  surveyCommand,
  passesCommand,
  standardCommand,
];
