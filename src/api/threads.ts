import type { Runner } from "../predict/forecast/forecast.js";
import { surveyObject } from "../predict/survey/object-job.js";
import { platform, type Threads } from "./platform.js";
import { runTask } from "./tasks.js";

const CALLING_THREAD: Threads = {
  map: async (task, inputs, _, onDone) =>
    inputs.map((input) => {
      const output = runTask({ task, input });
      onDone(input);
      return output;
    }),
  async survey(jobs, _, onDone) {
    for (const make of jobs) {
      const job = make();
      onDone(job, await surveyObject(job));
    }
  },
};

/** The platform's threads, or else the caller's own. The results do not depend on which. */
export const availableThreads = async (): Promise<Threads> => (await platform().threads()) ?? CALLING_THREAD;

export async function runnerOn(count: number | undefined): Promise<Runner> {
  const threads = await availableThreads();
  return (jobs, onDone) => threads.map("descents", jobs, count, onDone);
}
