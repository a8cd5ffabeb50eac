// Settles what each column is for, where its heading alone does not: by the other headings, and by its first cells.
import { InputError } from "../../astro/errors.js";
import { clockNamed, isSameClock, UTC_CLOCK, type Clock } from "../text/clocks.js";
import { quote } from "../text/messages.js";
import { lengthFactor } from "../text/units.js";
import { checkColumns, ELEMENT_FIELDS, isAboutTime, isSkipped, type Column, type Field } from "./columns.js";
import type { Remarks } from "./remarks.js";

export interface Evidence {
  /** The cells of the first rows. */
  readonly rows: readonly (readonly string[])[];
  readonly remarks: Remarks;
  readonly earthRadiusKm: number;
  readonly warn: (message: string) => void;
}

const POSITION: readonly Field[] = ["x", "y", "z"];
const VELOCITY: readonly Field[] = ["vx", "vy", "vz"];
const DATED: readonly Field[] = ["time", "date", "jd", "mjd", "dayCount", "year"];
export const PERIGEE_EVENT = /^(peri(gee|apsis|apse|cent(er|re))?|P)\b/i;
const APOGEE_EVENT = /^(apo(gee|apsis|apse|cent(er|re))?|A)\b/i;

class Choice {
  readonly columns: Column[];

  constructor(
    columns: readonly Column[],
    private readonly evidence: Evidence,
  ) {
    this.columns = [...columns];
  }

  /** A column of AM and PM, of zones or of events is known by its cells, whatever it is called. */
  byContent(): void {
    this.columns.forEach((column, i) => {
      const cells = this.cellsOf(i);
      const isOpen = column.field === null && !isSkipped(column.heading);
      const all = (test: (cell: string) => unknown): boolean => cells.length > 0 && cells.every(test);
      const isClock = (cell: string): boolean =>
        /^[a-z]|:/i.test(cell) && clockNamedOrNot(cell) !== undefined;
      if (column.field && isAboutTime(column.field) && cells.length === 0 && this.evidence.rows.length > 0) {
        this.evidence.warn(
          `the column ${quote(column.heading)} is empty in the first rows, and says nothing of their times.`,
        );
      } else if (column.isLoose && !all(isClock)) {
        this.set(i, { field: null });
        if (cells.length > 0)
          this.evidence.warn(
            `the column ${quote(column.heading)} is not read. If it gives the times' zone or scale, call it "time_zone", "utc_offset" or "time_scale".`,
          );
      } else if (isOpen && all((cell) => /^[ap]\.?m\.?$/i.test(cell))) this.set(i, { field: "halfDay" });
      else if (
        isOpen &&
        all(
          (cell) =>
            (isClock(cell) &&
              /^(UTC?[+-].*|TAI|TDB|[A-Z]{1,2}[SD]T|CES?T|[+-]\d\d:\d\d|\w+\/.*)$/.test(cell)) ||
            cell === "UTC",
        ) &&
        cells.some((cell) => cell !== "UTC") &&
        !this.has("timeZone")
      )
        this.set(i, { field: "timeZone" });
      else if (
        isOpen &&
        cells.length === this.evidence.rows.length &&
        cells.some((cell) => APOGEE_EVENT.test(cell))
      ) {
        const isSpeltOut = cells.some(
          (cell) => cell.length > 1 && APOGEE_EVENT.test(cell) && /^apo/i.test(cell),
        );
        const isLettered = all((cell) => /^[AP]$/.test(cell)) && /event|type|aps/i.test(column.heading);
        if ((isSpeltOut || isLettered) && !this.has("event")) this.set(i, { field: "event" });
      }
    });
  }

  /** Of times given on several clocks, UTC is read; of positions in several frames, the first that is known. */
  amongTwins(): void {
    const rank = ({ clock, frame }: Column): number =>
      frame ? 0 : !clock ? 2 : clock.doubt !== undefined ? 3 : isSameClock(clock, UTC_CLOCK) ? 0 : 1;
    const differ = (a: Column, b: Column): boolean =>
      a.field === "anomaly" ||
      a.frame !== b.frame ||
      !(a.clock && b.clock ? isSameClock(a.clock, b.clock) : a.clock === b.clock);
    this.columns.forEach((column, i) => {
      const first = this.columns.findIndex((other) => other.field !== null && other.field === column.field);
      if (first < 0 || first === i || !differ(this.columns[first], column)) return;
      this.set(rank(column) < rank(this.columns[first]) ? first : i, { field: null });
    });
    // Beside a full time, "local time" is the Sun's hour angle, or a courtesy.
    const local = this.columns.findIndex(
      ({ field, clock }) => field === "time" && clock?.doubt !== undefined,
    );
    const isDatedFully = this.columns.some(
      ({ field }, i) => field === "date" && /:/.test(this.cellsOf(i)[0] ?? ""),
    );
    if (local >= 0 && (isDatedFully || this.has("jd", "mjd", "dayCount", "hour")))
      this.set(local, { field: null });
  }

  /** "Perigee (km)" is a height to some, and a radius to others. */
  perigeeDistance(): void {
    const orbits = this.columns.flatMap(({ field }, i) => (field === "orbit" ? [i] : []));
    const bare = orbits.find((i) => /^\W*perigee\W*$/i.test(this.columns[i].heading));
    if (orbits.length > 1 && bare !== undefined) this.set(bare, { field: "perigeeDistance" });
    const at = this.columns.findIndex(({ field }) => field === "perigeeDistance");
    if (at < 0) return;
    const { heading, factor } = this.columns[at];
    const { earthRadiusKm, warn } = this.evidence;
    const km = factor === "radii" ? earthRadiusKm : factor;
    // Thousands may be marked, so a number counts as small only if it is so on every reading.
    const largestReading = (cell: string): number =>
      Number(cell.replace(/[ ,.'](?=\d{3}(\D|$))/g, "").replace(",", "."));
    const isHeight = this.cellsOf(at)
      .map((cell) => cell.replace(/ ?km$/i, ""))
      .some(
        (cell) =>
          km * (/^\d+\.\d+$/.test(cell) && Number(cell) > 20 ? Number(cell) : largestReading(cell)) <
          0.9 * earthRadiusKm,
      );
    const isNeeded = !this.has("height", "radius");
    this.set(at, { field: isNeeded && isHeight ? "height" : null });
    if (isNeeded && !isHeight)
      warn(
        `the column ${quote(heading)} is not read: it may be a height or a distance from the centre. Call it "height" or "radius".`,
      );
  }

  vectors(): void {
    const { remarks } = this.evidence;
    const isWhole = (fields: readonly Field[]): boolean => fields.every((field) => this.has(field));
    const frame = this.columns.find(({ field }) => field === "x")?.frame ?? remarks.frame ?? undefined;
    // A latitude and a longitude tell more than x, y and z in an unknown frame.
    const isUsed =
      isWhole(POSITION) &&
      (frame !== undefined || !(isWhole(["latitude", "longitude"]) && this.has("height", "radius")));
    const hasVelocity = isUsed && isWhole(VELOCITY) && frame !== "GSE";
    const position = this.columns.find(({ field }) => field === "x");
    this.columns.forEach(({ field, hasUnit }, i) => {
      if (field && POSITION.includes(field))
        this.set(i, isUsed ? { frame } : { field: null, fault: undefined });
      if (field && VELOCITY.includes(field))
        this.set(
          i,
          !hasVelocity ? { field: null, fault: undefined } : hasUnit ? {} : { factor: position?.factor },
        );
    });
    const foreign = this.columns.find(({ centre }) => centre !== undefined)?.centre;
    const centre = isUsed ? remarks.centre?.name : this.has("height", "radius") ? undefined : foreign;
    if (centre !== undefined)
      throw new InputError(`the centre is ${quote(centre)}; longarc reads only Earth-centred orbits.`);
  }

  /** Elements only narrow a search, so a column that its cells do not bear out is passed over, and is no error. */
  elements(): void {
    const limits = { e: 1, iDeg: 180, raanDeg: 360, argpDeg: 360 };
    for (const field of ELEMENT_FIELDS) {
      const own = this.columns.flatMap((column, i) => (column.field === field ? i : []));
      const chosen = own.find((i) => {
        const values = this.cellsOf(i)
          .filter((cell) => /\d/.test(cell))
          .map((cell) => Number(cell.replace(",", ".")) * Number(this.columns[i].factor));
        // A column "i" of rising whole numbers counts the rows.
        const isIndex =
          this.columns[i].heading.length === 1 &&
          values.length > 1 &&
          values.every((value, k) => value === values[0] + k);
        return (
          !this.columns[i].fault &&
          !isIndex &&
          values.length > 0 &&
          values.every((value) => Math.abs(value) <= limits[field])
        );
      });
      for (const i of own.filter((other) => other !== chosen)) {
        if (this.columns[i].heading.length > 1 && chosen === undefined)
          this.evidence.warn(
            `the column ${quote(this.columns[i].heading)} is not read: its unit or its values are not those of that element.`,
          );
        this.set(i, { field: null, fault: undefined });
      }
    }
  }

  unitsFromRemarks(): void {
    this.columns.forEach(({ field, hasUnit }, i) => {
      const subject = field && POSITION.includes(field) ? "x" : field;
      if (hasUnit || (subject !== "x" && subject !== "height" && subject !== "radius")) return;
      const factor = lengthFactor(this.evidence.remarks.lengthUnits.get(subject) ?? "");
      if (factor) this.set(i, { factor });
    });
  }

  /** Times that cannot be read must not leave a table of bare orbit numbers in silence. */
  unreadTimes(): void {
    const elapsed = this.columns.find(({ field }) => field === "elapsed");
    const isDated = this.has(...DATED);
    if (elapsed && !isDated) {
      throw new InputError(
        `the column ${quote(elapsed.heading)} gives elapsed time, and longarc needs dates. ` +
          'Add the start to each value, and call the column "time".',
      );
    }
    this.columns.forEach(({ field, heading }, i) => {
      if (field === "elapsed") this.set(i, { field: null });
      if (
        !isDated &&
        field === null &&
        !isSkipped(heading) &&
        /\d:\d\d|\d{4}-\d\d-\d\d/.test(this.cellsOf(i)[0] ?? "")
      )
        this.evidence.warn(
          `the column ${quote(heading)} is not read. If it is the time of perigee, call it "time".`,
        );
    });
  }

  lookalikes(): void {
    for (const { heading, resembles } of this.columns) {
      const isDistance = resembles === "radius" || resembles === "height";
      if (!resembles || this.has(resembles) || (isDistance && this.has("radius", "height", "x"))) continue;
      this.evidence.warn(`the column ${quote(heading)} is not read. If it is the ${resembles}, rename it.`);
    }
  }

  private has(...fields: Field[]): boolean {
    return this.columns.some(({ field }) => field !== null && fields.includes(field));
  }

  private set(index: number, changes: Partial<Column>): void {
    this.columns[index] = { ...this.columns[index], ...changes };
  }

  private cellsOf(index: number): string[] {
    return this.evidence.rows.flatMap((cells) => cells[index] || []);
  }
}

function clockNamedOrNot(cell: string): Clock | undefined {
  try {
    return clockNamed(cell);
  } catch {
    // An offset out of range, so the column is of something else.
    return undefined;
  }
}

/** The columns as they are to be read. @throws InputError if they cannot be read for certain. */
export function chooseColumns(columns: readonly Column[], evidence: Evidence): Column[] {
  const choice = new Choice(columns, evidence);
  choice.elements();
  choice.byContent();
  choice.amongTwins();
  choice.perigeeDistance();
  choice.unitsFromRemarks();
  choice.vectors();
  choice.unreadTimes();
  checkColumns(choice.columns);
  choice.lookalikes();
  return choice.columns;
}
