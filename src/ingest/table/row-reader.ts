import { InputError } from "../../astro/errors.js";
import { present } from "../../astro/statistics.js";
import type { StatedElements } from "../../orbit/observation.js";
import { axesNamed, GSE_AXES, type Axes } from "../ephemeris/axes.js";
import type { Clock } from "../text/clocks.js";
import { quote } from "../text/messages.js";
import { parseLocalNumber, type DecimalMark } from "../text/numbers.js";
import { lengthFactor } from "../text/units.js";
import { PERIGEE_EVENT } from "./column-choice.js";
import { ELEMENT_FIELDS, indexOfFields, type Column } from "./columns.js";
import { RowTime } from "./row-time.js";

/** One row of a table, in km, degrees and seconds. */
export interface TableRow {
  readonly line: number;
  readonly book: string | undefined;
  readonly orbit: number | null;
  readonly ttS: number | null;
  readonly radiusKm: number | null;
  readonly heightKm: number | null;
  readonly latitudeDeg: number | null;
  readonly latitudeIsGeocentric: boolean;
  readonly longitudeDeg: number | null;
  /** x, y, z and any rates, in the axes if those are known. */
  readonly components: readonly number[] | null;
  readonly axes: Axes | null;
  /** The mean or true anomaly. */
  readonly anomalyDeg: number | null;
  readonly statedElements: StatedElements | null;
  readonly sigmaTimeS: number | null;
  readonly sigmaHeightKm: number | null;
  readonly sigmaDirectionDeg: number | null;
}

export const BLANK = /^(-+|\?|\.|n\/?a|#n\/a|nan|null|none)$/i;
const HEMISPHERE = /^([NSEW])? ?([^NSEW]*(?:E[+-]?\d+)?) ?([NSEW])?$/i;

// prettier-ignore
const FIELDS = [
  "orbit", "book", "radius", "height", "latitude", "longitude", "x", "y", "z", "vx", "vy", "vz", "anomaly", "event",
  "sigmaTime", "sigmaHeight", "sigmaDirection", ...ELEMENT_FIELDS,
] as const;

/** What the lines above a row say about it. */
export interface RowContext {
  readonly line: number;
  readonly book: string | undefined;
  readonly clock: Clock | undefined;
}

/** Turns the cells of a row into values. */
export class RowReader {
  readonly time: RowTime;
  private readonly index: Record<(typeof FIELDS)[number], number>;
  private readonly componentColumns: number[];
  private readonly axes: Axes | null;
  private readonly elementFields: (typeof ELEMENT_FIELDS)[number][];

  constructor(
    private readonly columns: readonly Column[],
    private readonly mark: DecimalMark,
    private readonly earthRadiusKm: number,
  ) {
    const { x, y, z, vx, vy, vz } = (this.index = indexOfFields(columns, FIELDS));
    this.componentColumns = [x, y, z, vx, vy, vz].filter((column) => column >= 0);
    this.elementFields = ELEMENT_FIELDS.filter((field) => this.index[field] >= 0);
    const frame = columns[x]?.frame ?? "";
    this.axes = frame === "GSE" ? GSE_AXES : axesNamed(frame);
    this.time = new RowTime(columns, this.text, this.number.bind(this));
  }

  /** Whether a column of events calls the row something else than a perigee. */
  isOtherEvent(cells: readonly string[]): boolean {
    return this.index.event >= 0 && !PERIGEE_EVENT.test(this.text(cells, this.index.event));
  }

  read(cells: readonly string[], { line, book, clock }: RowContext): TableRow {
    const { index } = this;
    const components = index.x < 0 ? null : this.components(cells);
    const orbit = this.number(cells, index.orbit);
    if (orbit !== null && !Number.isSafeInteger(orbit))
      throw new InputError(`the orbit number ${orbit} is not whole.`);
    const longitudeDeg = this.angle(cells, index.longitude, "EW", 360);
    return {
      line,
      book: this.text(cells, index.book) || book,
      orbit,
      ttS: this.time.read(cells, clock),
      radiusKm: components
        ? Math.hypot(components[0], components[1], components[2])
        : this.number(cells, index.radius),
      heightKm: this.number(cells, index.height),
      latitudeDeg: this.angle(cells, index.latitude, "NS", 90),
      latitudeIsGeocentric: index.latitude >= 0 && this.columns[index.latitude].geocentric,
      longitudeDeg:
        longitudeDeg !== null && Math.abs(longitudeDeg) > 180
          ? longitudeDeg - Math.sign(longitudeDeg) * 360
          : longitudeDeg,
      components,
      axes: this.axes,
      anomalyDeg: this.number(cells, index.anomaly),
      statedElements: this.elementFields.length > 0 ? this.elements(cells) : null,
      sigmaTimeS: this.sigma(cells, index.sigmaTime),
      sigmaHeightKm: this.sigma(cells, index.sigmaHeight),
      sigmaDirectionDeg: this.sigma(cells, index.sigmaDirection),
    };
  }

  /** A cell that is no such element costs only itself. */
  private elements(cells: readonly string[]): StatedElements | null {
    const entries = this.elementFields.flatMap((field) => {
      const value =
        Number(this.text(cells, this.index[field]).replace(",", ".") || NaN) *
        Number(this.columns[this.index[field]].factor);
      return (field === "e" ? value >= 0 && value < 1 : Math.abs(value) <= 360) ? [[field, value]] : [];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : null;
  }

  private components(cells: readonly string[]): number[] | null {
    const values = present(this.componentColumns.map((column) => this.number(cells, column)));
    return values.length === this.componentColumns.length ? values : null;
  }

  private text(cells: readonly string[], column: number): string {
    if (column < 0 || column >= cells.length || cells[column] === "") return "";
    const cell = cells[column];
    const last = cell.charCodeAt(cell.length - 1);
    return (last >= 48 && last <= 57) || !BLANK.test(cell) ? cell : "";
  }

  private scaled(text: string, column: number, factor = this.columns[column].factor): number {
    const value = parseLocalNumber(text, this.mark, this.columns[column].heading);
    return value * (factor === "radii" ? this.earthRadiusKm : factor);
  }

  private number(cells: readonly string[], column: number): number | null {
    const text = this.text(cells, column);
    if (text === "") return null;
    if (text.charCodeAt(text.length - 1) < 65) return this.scaled(text, column);
    const [, digits = text, unit = ""] = /^(.*\d) ?([a-z]+)$/i.exec(text) ?? [];
    const factor = /^(radius|height|[xyz])$/.test(this.columns[column].field ?? "")
      ? lengthFactor(unit)
      : undefined;
    return factor ? this.scaled(digits, column, factor) : this.scaled(text, column);
  }

  private sigma(cells: readonly string[], column: number): number | null {
    const sigma = this.number(cells, column);
    if (sigma !== null && sigma <= 0)
      throw new InputError(`${this.columns[column].heading} must be above zero.`);
    return sigma;
  }

  private angle(cells: readonly string[], column: number, letters: string, limitDeg: number): number | null {
    const text = this.text(cells, column);
    if (text === "") return null;
    const { heading, factor } = this.columns[column];
    let angleDeg: number;
    if (text.charCodeAt(0) < 65 && text.charCodeAt(text.length - 1) < 65) {
      angleDeg = this.scaled(text, column);
    } else {
      const [, before, digits = text, after] = HEMISPHERE.exec(text.replace(/[\u00b0\u00ba]/, "")) ?? [];
      const letter = (before ?? after)?.toUpperCase();
      if (letter && (!letters.includes(letter) || digits.startsWith("-") || (before && after))) {
        throw new InputError(
          `${heading} is ${quote(text)}. Give a sign, or one of ${letters[0]} and ${letters[1]}.`,
        );
      }
      const sign = letter === letters[1] ? -1 : 1;
      angleDeg = this.scaled(digits.trim(), column, letter ? sign * Math.abs(Number(factor)) : factor);
    }
    if (Math.abs(angleDeg) > limitDeg) {
      throw new InputError(
        `${heading} is ${quote(text)}, beyond ${limitDeg} degrees. Are two columns swapped?`,
      );
    }
    return angleDeg;
  }
}
