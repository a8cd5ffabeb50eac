// A misspelt option would otherwise be ignored in silence. It is no error, since older programs may pass one.
import { InputError } from "../astro/errors.js";
import { quote } from "../ingest/text/lines.js";
import { nearestWord } from "../orbit/words.js";

/** Every key of an options type. The compiler refuses a list with one too few, or one too many. */
export type Keys<Options> = Record<keyof Options, true>;

type Known = Readonly<Record<string, true>>;

interface Warned {
  readonly warnings: string[];
}

/** The unknown keys of one call's options, and the ways to tell of them. */
export class UnknownOptions {
  private readonly messages: string[];

  constructor(caller: string, options: unknown, known: Known) {
    const keys = Object.keys(known);
    this.messages = Object.entries(typeof options === "object" ? (options ?? {}) : {})
      .filter(([key, value]) => value !== undefined && !keys.includes(key))
      .map(([key]) => `${caller} has no option ${quote(key)}. Did you mean "${nearestWord(key, keys)}"?`);
  }

  /** For a function whose result has no `warnings`. */
  tell(onWarning?: (message: string) => void): void {
    for (const message of this.messages) {
      if (onWarning) onWarning(message);
      else process.emitWarning(message, "LongarcWarning");
    }
  }

  addTo<Result extends Warned>(work: () => Result): Result {
    try {
      return this.joined(work());
    } catch (error) {
      throw this.explained(error);
    }
  }

  async addToPromised<Result extends Warned>(work: () => Promise<Result>): Promise<Result> {
    try {
      return this.joined(await work());
    } catch (error) {
      throw this.explained(error);
    }
  }

  private joined<Result extends Warned>(result: Result): Result {
    return { ...result, warnings: [...this.messages, ...result.warnings] };
  }

  /** With no result to hold the warnings, the error does: the slip may well be its cause. */
  private explained(error: unknown): unknown {
    if (error instanceof InputError) error.message = [error.message, ...this.messages].join(" ");
    return error;
  }
}
