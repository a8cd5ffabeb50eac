// What the readers of raw tracking share: a bad record costs only itself, and a file is of one object.
import { InputError, requireCount, requireInRange } from "../../astro/errors.js";
import { requireSupportedDate } from "../../astro/sky.js";
import { present, sum } from "../../astro/statistics.js";
import { MAX_DISTANCE_KM } from "../../orbit/orbit.js";
import { FileContents, type TrackingRecord } from "../file-contents.js";
import { NothingToReadError } from "../nothing-to-read.js";
import { ObjectChooser } from "../objects.js";
import { Lines } from "../text/lines.js";

/** What a reader makes of one row. */
export type RowValues = Omit<TrackingRecord, "file" | "line">;

/** A catalogue's number or designator tells objects apart. An observer's own label does not: one object gets many. */
export interface Designation {
  readonly id?: string;
  readonly label?: string;
}

const MOST_FAULTS_TOLD = 5;

function requirePlausible({ type, values: [first, second], sigmas }: RowValues): void {
  if (type === "radec" || type === "azel") {
    const names = type === "radec" ? ["right ascension", "declination"] : ["azimuth", "elevation"];
    requireInRange(`the ${names[0]} in degrees`, first, type === "radec" ? 0 : -180, 360);
    requireInRange(`the ${names[1]} in degrees`, second, -90, 90);
  } else if (type === "range" && !(first >= 0 && first < 2 * MAX_DISTANCE_KM)) {
    throw new InputError(
      `a range of ${Number(first.toPrecision(6))} km is not that of an Earth satellite. Check its unit.`,
    );
  } else if (type === "rangeRate" && !(Math.abs(first) < 15)) {
    throw new InputError(`a range rate of ${first} km/s is not that of an Earth satellite. Check its unit.`);
  }
  if (sigmas?.some((sigma) => !(sigma > 0))) throw new InputError("a sigma must be above zero.");
}

export class TrackingRecords {
  private readonly rows: (Designation & { record: TrackingRecord })[] = [];
  private readonly faults = new Map<string, { line: number; count: number }>();

  constructor(
    private readonly lines: Lines,
    private readonly contents: FileContents,
  ) {}

  /** Keeps what `read` gives, or notes why it gives nothing. */
  add(read: () => readonly RowValues[], designation: Designation = {}, line = this.lines.number): void {
    try {
      for (const values of read()) {
        requirePlausible(values);
        requireSupportedDate(values.ttS);
        this.rows.push({ ...designation, record: { ...values, file: this.contents.file, line } });
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.skip(error.message, line);
    }
    requireCount("the number of observations", this.rows.length, 0);
  }

  skip(reason: string, line = this.lines.number): void {
    const known = this.faults.get(reason) ?? { line, count: 0 };
    this.faults.set(reason, { ...known, count: known.count + 1 });
  }

  finish(): void {
    const { contents, lines } = this;
    const faults = [...this.faults];
    if (this.rows.length === 0) {
      lines.number = faults[0]?.[1].line ?? 0;
      const reasons = faults.slice(0, MOST_FAULTS_TOLD).map(([reason]) => reason);
      throw new NothingToReadError(
        `no measurement in this file can be used${reasons.length > 0 ? `: ${reasons.join(" Also, ")}` : "."}`,
      );
    }
    for (const [reason, { line, count }] of faults.slice(0, MOST_FAULTS_TOLD))
      contents.warn(
        line,
        `skipped ${count > 1 ? `this record and ${count - 1} like it` : "this record"}: ${reason}`,
      );
    const untold = sum(faults.slice(MOST_FAULTS_TOLD).map(([, { count }]) => count));
    if (untold > 0) contents.warn(0, `skipped ${untold} more records.`);

    lines.number = 0;
    const wanted = contents.options.object;
    const chooser = new ObjectChooser(wanted);
    const kept = this.rows.filter(({ id, label }) => {
      const own = id ?? (wanted === undefined ? undefined : label);
      return own === undefined || chooser.wants({ id: own, designator: label });
    });
    chooser.confirm();
    const labels = [...new Set(present(kept.map(({ id, label }) => id ?? label)))];
    if (labels.length > 1)
      contents.warn(
        0,
        `its ${labels.length} designations are taken to be of one object. If they are not, choose one with --object.`,
      );
    else contents.objectName ??= labels[0];
    for (const { record } of kept) contents.tracking.push(record);
  }
}
