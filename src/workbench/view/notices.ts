// The progress bar and the error message.
import { InputError } from "../../astro/errors.js";
import type { OnProgress } from "../tasks/scene.js";
import { fill, find } from "./dom.js";

export function messageOf(error: unknown): string {
  if (error instanceof InputError) return `longarc: ${error.message}`;
  return `A bug in longarc stopped this: ${error instanceof Error ? error.message : String(error)}`;
}

/** The bar has no length until it is first told one. */
export function progressOf(bar: HTMLProgressElement): OnProgress {
  bar.removeAttribute("value");
  return (done, total) => void (bar.value = done / total);
}

export function showFault(error: unknown): void {
  find("#fault").hidden = false;
  fill(find("#fault p"), messageOf(error));
}

export const hideFault = (): void => void (find("#fault").hidden = true);

let tasksInHand = 0;

export async function underProgressBar(
  doing: string,
  work: (onProgress: OnProgress) => Promise<void>,
): Promise<void> {
  const notice = find("#busy");
  hideFault();
  fill(find("span", notice), `${doing}…`);
  notice.hidden = false;
  tasksInHand++;
  try {
    await work(progressOf(find<HTMLProgressElement>("progress", notice)));
  } finally {
    notice.hidden = --tasksInHand === 0;
  }
}
