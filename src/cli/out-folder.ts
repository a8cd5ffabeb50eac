import {
  accessSync,
  constants,
  readdirSync,
  readFileSync,
  readSync,
  closeSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../astro/errors.js";
import { asInputError } from "../node/files.js";
import type { Files } from "../report/files/files.js";
import { batched, note } from "./terminal.js";

const SIGNALS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** Links and other spellings of a path lead to the same device and inode. */
function identity(path: string): string | null {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.dev}:${stats.ino}` : null;
}

function requireReplaceable(paths: readonly string[], inputs: readonly string[]): void {
  const guarded = new Set(inputs.map(identity));
  for (const path of paths.filter((candidate) => identity(candidate) !== null)) {
    if (guarded.has(identity(path)))
      throw new InputError(`${path} is an input, and would be overwritten. Choose another --out folder.`);
    if (statSync(path).isDirectory())
      throw new InputError(`cannot write ${path}: a folder of that name is in the way.`);
  }
}

/** Refuses, before any work and with nothing made, a folder that could not be written. */
export function requireUsable(folder: string): void {
  try {
    let nearest = resolve(folder);
    while (!statSync(nearest, { throwIfNoEntry: false })) nearest = dirname(nearest);
    if (!statSync(nearest).isDirectory())
      throw new InputError(
        `cannot write to ${folder}: ${nearest === resolve(folder) ? "it" : "part of the path"} is a file, not a folder.`,
      );
    accessSync(nearest, constants.W_OK | constants.X_OK);
  } catch (error) {
    throw asInputError(error, `cannot write to ${folder}`);
  }
}

/** How each file that a run may or may not write shows that longarc made it. One that does not, whatever its name, is the user's. */
const MARKS: readonly (readonly [name: RegExp, mark: RegExp])[] = [
  [/^report\.html$/, /Made by longarc/],
  [/^(orbit\.opm|trajectory\.oem|element-sets\.omm)$/, /ORIGINATOR += LONGARC/],
  [/\.svg$/, /<rect class="paper"/],
  [/^(alternative|member)-\d+\.json$/, /^\{\n {2}"version": 1,\n[^]*\n {4}"inverseFlattening"/],
  [/^(innovations|residuals)\.csv$/, /^orbit,time,dt_s,dh_km,role,/],
  [/^tracking\.csv$/, /^time,station,type,role,mahalanobis,/],
  [/^campaign\.csv$/, /^as_of,time,earliest,latest\n/],
  [/^map\.csv$/, /^\w+,\w+,time_rms_s,height_rms_km\n/],
  [/^states\.csv$/, /^time,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s\n/],
  [/^elements\.csv$/, /^orbit,time,elapsed_h,/],
  [/^world-map\.txt$/, /COMPUTED BY LONGARC/],
];
const FIGURES =
  /^((residuals|innovations|tracking|map|members|reentry|launch|perigee)-[a-z-]+|campaign|drag|period|solar-pressure|spread|valley|range-rate|a-e|inclination|eccentricity|semimajor-axis(-spike)?|disposal-cost)\.svg$/;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** What earlier runs wrote, and the drafts of any that were killed. A folder that holds an input loses only this command's `products`. */
function leftoversIn(
  folder: string,
  products: RegExp,
  written: readonly string[],
  inputs: readonly string[],
): string[] {
  const guarded = new Set(inputs.map(identity));
  const names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? entry.name : [],
  );
  const holdsInput = names.some((name) => guarded.has(identity(join(folder, name))));

  return names.filter((name) => {
    const path = join(folder, name);
    const [, pid] = /^\..+\.(\d+)\.part$/.exec(name) ?? [];
    if (pid !== undefined) return !isRunning(Number(pid));
    if (written.includes(name) || guarded.has(identity(path))) return false;
    if ((holdsInput && !products.test(name)) || (name.endsWith(".svg") && !FIGURES.test(name))) return false;
    if (/\.(csv|json|txt)$/.test(name) && !products.test(name)) return false;
    const [, mark] = MARKS.find(([pattern]) => pattern.test(name)) ?? [];
    return mark?.test(name.endsWith(".html") ? readFileSync(path, "latin1") : startOf(path));
  });
}

function startOf(path: string): string {
  const [descriptor, bytes] = [openSync(path, "r"), Buffer.alloc(2000)];
  readSync(descriptor, bytes);
  closeSync(descriptor);
  return bytes.toString("latin1");
}

/** Writes every file under a hidden name, then renames them all, so none is ever seen half-written. With `products`, it clears what earlier runs left. */
export async function writeFiles(
  folder: string,
  files: Files,
  inputs: readonly string[],
  products?: RegExp,
): Promise<void> {
  const names = Object.keys(files);
  const draft = (name: string): string => join(folder, `.${name}.${process.pid}.part`);
  const drafts: string[] = [];
  const discard = (): void => drafts.forEach((path) => rmSync(path, { force: true }));
  const interrupted = (signal: keyof typeof SIGNALS): never => {
    discard();
    process.exit(SIGNALS[signal]);
  };
  for (const signal of Object.keys(SIGNALS)) process.on(signal, interrupted);
  try {
    mkdirSync(folder, { recursive: true });
    requireReplaceable(
      names.map((name) => join(folder, name)),
      inputs,
    );
    for (const [name, text] of Object.entries(files)) {
      const descriptor = openSync(draft(name), "w");
      drafts.push(draft(name));
      try {
        for (const piece of batched(text)) {
          writeFileSync(descriptor, piece);
          // A signal is heard only between turns of the event loop.
          await setImmediate();
        }
      } finally {
        closeSync(descriptor);
      }
    }
    for (const name of products ? leftoversIn(folder, products, names, inputs) : [])
      rmSync(join(folder, name), { force: true });
    for (const name of names) renameSync(draft(name), join(folder, name));
  } catch (error) {
    discard();
    throw asInputError(error, `cannot write to ${folder}`);
  } finally {
    for (const signal of Object.keys(SIGNALS)) process.off(signal, interrupted);
  }
  note(`Wrote to ${folder}: ${names.length > 10 ? `${names.length} files` : names.join(", ")}`);
}
