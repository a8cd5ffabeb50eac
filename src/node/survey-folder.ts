// A survey's orbit files, and the receipts by which a later run knows what it need not do again.
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { SurveyStore } from "../api/platform.js";
import { InputError } from "../astro/errors.js";
import type { Model } from "../orbit/model.js";
import type { CensusEntry } from "../predict/survey/census.js";
import type { Assessment, ObjectJob, ObjectOutcome } from "../predict/survey/object-job.js";
import { orbitJson } from "../report/writers/orbit-json.js";
import { packageVersion } from "./assets.js";
import { asInputError } from "./files.js";

/** One object's result, with digests of what it was made from and of the orbit file that goes with it. */
interface Receipt extends Assessment {
  readonly inputDigest: string;
  readonly orbitDigest: string | null;
  readonly untilTtS: number;
}

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex");

/** An OMM may have any text for its identity, and some file systems cannot tell capitals from small letters. */
function fileNameOf(id: string): string {
  if (/^\d{1,12}$/.test(id)) return `${id}.json`;
  return `object-${id.replace(/[^A-Za-z\d]+/g, "-").slice(0, 40)}-${digestOf(id).slice(0, 12)}.json`;
}

const textIfThere = (path: string): string | null => (existsSync(path) ? readFileSync(path, "utf8") : null);

export class SurveyFolder implements SurveyStore {
  private readonly orbits: string;
  private readonly receipts: string;
  private readonly settingsDigest: string;

  /** `model` has its weather whole, as the cut depends on the other objects. `inputs` are paths never to be written. */
  constructor(
    private readonly path: string,
    model: Partial<Model>,
    inputs: readonly string[],
  ) {
    [this.orbits, this.receipts] = [join(path, "orbits"), join(path, ".survey")];
    const settings = Object.entries(model).filter(([, value]) => value !== undefined);
    this.settingsDigest = digestOf(
      JSON.stringify([packageVersion(), settings.sort(([a], [b]) => (a < b ? -1 : 1))]),
    );
    this.guarded(() => {
      const own = [this.orbits, this.receipts].map((folder) => {
        mkdirSync(folder, { recursive: true });
        return realpathSync(folder);
      });
      const inside = inputs.find((input) => own.includes(dirname(realPathOrSelf(input))));
      if (inside)
        throw new InputError(
          `${inside} is an input, and lies among the survey's own files. Choose another --out folder.`,
        );
      for (const name of readdirSync(this.receipts))
        if (name.endsWith(".part")) rmSync(join(this.receipts, name), { force: true });
    });
  }

  /** What an earlier run found from the same sets and settings, if its files are as it left them. */
  recall(entry: CensusEntry): (ObjectOutcome & { readonly untilTtS: number }) | null {
    return this.guarded(() => {
      const receipt = this.receiptOf(entry.id);
      if (receipt?.inputDigest !== this.inputDigestOf(entry)) return null;
      const { solution, forecast, untilTtS, orbitDigest } = receipt;
      if (orbitDigest === null) return { solution, forecast, untilTtS, orbit: null };
      const text = textIfThere(join(this.orbits, fileNameOf(entry.id)));
      return text && digestOf(text) === orbitDigest
        ? { solution, forecast, untilTtS, orbit: JSON.parse(text) }
        : null;
    });
  }

  /** The receipt goes last, so a run that is killed between the two files does the object again. */
  keep({ entry, untilTtS, solved }: ObjectJob, { solution, forecast, orbit }: ObjectOutcome): void {
    const name = fileNameOf(entry.id);
    const text = orbit && orbitJson(orbit);
    const orbitDigest = text && digestOf(text);
    const receipt: Receipt = {
      inputDigest: this.inputDigestOf(entry),
      orbitDigest,
      untilTtS,
      solution,
      forecast,
    };
    this.guarded(() => {
      if (text === null) this.dropOrbit(entry.id);
      else if (!solved) this.write(join(this.orbits, name), text);
      const body = JSON.stringify(receipt);
      this.write(join(this.receipts, name), `{"digest":"${digestOf(body)}","receipt":${body}}\n`);
    });
  }

  /** An orbit that the object no longer has must not pass for its present one. A file that was edited stays. */
  private dropOrbit(id: string): void {
    const path = join(this.orbits, fileNameOf(id));
    const text = textIfThere(path);
    if (text !== null && digestOf(text) === this.receiptOf(id)?.orbitDigest) rmSync(path);
  }

  private inputDigestOf({ id, name, sets }: CensusEntry): string {
    return digestOf(JSON.stringify([this.settingsDigest, id, name, sets]));
  }

  /** A damaged receipt is as good as none. */
  private receiptOf(id: string): Receipt | null {
    const [, digest, body] =
      /^\{"digest":"(\w+)","receipt":(.*)\}\n$/s.exec(
        textIfThere(join(this.receipts, fileNameOf(id))) ?? "",
      ) ?? [];
    return body !== undefined && digestOf(body) === digest ? JSON.parse(body) : null;
  }

  private write(path: string, text: string): void {
    const draft = join(this.receipts, `${process.pid}.part`);
    writeFileSync(draft, text);
    renameSync(draft, path);
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw asInputError(error, `cannot keep the survey in ${this.path}`);
    }
  }
}

/** A pipe has a name but no real path. */
function realPathOrSelf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
