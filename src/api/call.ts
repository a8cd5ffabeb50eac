// One call of an operation: its checked options, and the way that its warnings reach the caller.
import { InputError } from "../astro/errors.js";
import { quote } from "../ingest/text/messages.js";
import { nearestWord } from "../orbit/words.js";
import type { OrbitReading } from "./common-options.js";
import type { OptionsSchema } from "./option.js";
import { platform } from "./platform.js";

type OnWarning = (message: string) => void;

interface Warned {
  readonly warnings: string[];
}

export class Call<Options extends object> {
  /** With no key that is null or unknown. With no `onWarning`, a reader's remarks go into the result's `warnings`, if it has them. */
  readonly options: Options & { readonly onWarning: OnWarning };
  /** An option that is not used is no error, since older programs may pass one. */
  private readonly unused: string[];
  private readonly unheard = new Set<string>();
  private readonly listener: OnWarning | undefined;

  /** @throws InputError naming the option at fault. */
  constructor(
    private readonly name: string,
    schema: OptionsSchema<Options>,
    given: Options | undefined,
  ) {
    const keys = Object.keys(schema.shape);
    const entries = Object.entries(typeof given === "object" ? (given ?? {}) : {}).filter(
      ([, value]) => value != null,
    );
    this.unused = entries
      .filter(([key]) => !keys.includes(key))
      .map(([key]) => `${name} has no option ${quote(key)}. Did you mean "${nearestWord(key, keys)}"?`);
    const known: OrbitReading = Object.fromEntries(entries.filter(([key]) => keys.includes(key)));
    const { error } = schema.safeParse(known);
    if (error) throw this.explained(new InputError(error.issues[0].message));
    const { onWarning } = known;
    this.listener = onWarning;
    this.options = {
      ...(known as Options),

      onWarning: onWarning ?? ((message) => void this.unheard.add(message)),
    };
  }

  /** Warns of options for reading files, where none is read. */
  readsNoFile(shape: object): void {
    for (const key of Object.keys(shape))
      if (key in this.options && key !== "onWarning")
        this.unused.push(`${this.name} uses ${quote(key)} only to read a file, and was given none.`);
  }

  /** For a result that has no `warnings`. */
  told(): this["options"] {
    for (const message of this.unused.splice(0)) (this.listener ?? platform().warn)(message);
    return this.options;
  }

  withWarnings<Result extends Warned>(work: (options: this["options"]) => Result): Result {
    try {
      return this.joined(work(this.options));
    } catch (error) {
      throw this.explained(error);
    }
  }

  async withPromisedWarnings<Result extends Warned>(
    work: (options: this["options"]) => Promise<Result>,
  ): Promise<Result> {
    try {
      return this.joined(await work(this.options));
    } catch (error) {
      throw this.explained(error);
    }
  }

  private joined<Result extends Warned>(result: Result): Result {
    return { ...result, warnings: [...this.unused, ...this.unheard, ...result.warnings] };
  }

  /** With no result to hold the warnings, the error does: the slip may well be its cause. */
  private explained(error: unknown): unknown {
    if (error instanceof InputError) error.message = [error.message, ...this.unused].join(" ");
    return error;
  }
}
