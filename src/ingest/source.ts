import type { Ellipsoid } from "../astro/geodesy.js";
import type { Model } from "../orbit/model.js";

/** A file to read. Its format is recognised by its content; its name is only for messages. */
export interface Source {
  readonly name: string;
  /** Text, bytes, or bytes in chunks. A long listing given in chunks is streamed. Bytes may be gzip, zip or xlsx. */
  readonly content: string | Uint8Array | Iterable<Uint8Array>;
}

export const isSource = (value: unknown): value is Source =>
  typeof value === "object" && value !== null && "content" in value;

export interface ReadOptions {
  /** Keep only the perigees from this UTC time on. */
  readonly from?: string;
  /** Keep only the perigees up to this UTC time. A date alone means its start. */
  readonly to?: string;
  /** Leave out the perigees of these lines: 35, or "a.tle:35" among several files, or "1.7" for the seventh on line 1. */
  readonly skipLines?: readonly (number | string)[];
  /** The catalogue number, designator or name to take from a file of many objects. */
  readonly object?: string;
  /** Names for the columns of a table that has no header. "_" skips one. */
  readonly columns?: readonly string[];
  /** Settles dates such as 04/06/1965 where the rows do not. */
  readonly dateOrder?: "dmy" | "mdy";
  /** What the heights in a table or listing are measured from: WGS 84 unless given. */
  readonly ellipsoid?: Ellipsoid;
  /** Hears about what was skipped or assumed. */
  readonly onWarning?: (message: string) => void;
}

export interface ReadOrbitOptions extends Pick<
  ReadOptions,
  "object" | "columns" | "dateOrder" | "onWarning"
> {
  /** Of many states, take the nearest to this UTC time. Otherwise: the last TLE, or an ephemeris's first state. */
  readonly near?: string;
  /** Keys to lay over the file's force model. */
  readonly model?: Partial<Model>;
}
