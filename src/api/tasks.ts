// The work that a thread can be given. Each task takes plain data and returns plain data.
import { followAll } from "../predict/forecast/descent.js";
import { launchCells } from "../predict/launch/launch.js";
import { surveyObject } from "../predict/survey/object-job.js";

const FUNCTIONS = { descents: followAll, launchCells, survey: surveyObject };

export type TaskName = keyof typeof FUNCTIONS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof FUNCTIONS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof FUNCTIONS)[Name]>;

const TASKS: { [Name in TaskName]: (input: TaskInput<Name>) => TaskOutput<Name> } = FUNCTIONS;

export function runTask<Name extends TaskName>(job: {
  task: Name;
  input: TaskInput<Name>;
}): TaskOutput<Name> {
  return TASKS[job.task](job.input);
}
