import { mjdFromDate } from "../../astro/calendar.js";
import { InputError } from "../../astro/errors.js";
import { JD_MINUS_MJD } from "../../astro/time.js";
import { TimeReader } from "../text/dates.js";
import { quote } from "../text/lines.js";
import { parseLocalNumber, type DecimalMark } from "../text/numbers.js";
import { lengthFactor, type Column, type Field } from "./columns.js";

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
  readonly sigmaTimeS: number | null;
  readonly sigmaHeightKm: number | null;
  readonly sigmaDirectionDeg: number | null;
}

const BLANK = /^(-+|\?|\.|n\/?a|#n\/a|nan|null|none)$/i;
const HEMISPHERE = /^([NSEW])? ?([^NSEW]*(?:E[+-]?\d+)?) ?([NSEW])?$/i;

/** Turns the cells of a row into values. */
export class RowReader {
  readonly times: TimeReader;
  private readonly index: Record<Field, number>;

  constructor(
    private readonly columns: readonly Column[],
    private readonly mark: DecimalMark,
    private readonly earthRadiusKm: number,
  ) {
    const at = (field: Field): number => columns.findIndex((column) => column.field === field);
    // prettier-ignore
    this.index = {
      orbit: at("orbit"), book: at("book"), time: at("time"), date: at("date"), jd: at("jd"), mjd: at("mjd"),
      year: at("year"), month: at("month"), day: at("day"), dayOfYear: at("dayOfYear"), hour: at("hour"),
      minute: at("minute"), second: at("second"), radius: at("radius"), height: at("height"),
      latitude: at("latitude"), longitude: at("longitude"), sigmaTime: at("sigmaTime"),
      sigmaHeight: at("sigmaHeight"), sigmaDirection: at("sigmaDirection"),
    };
    const { time, date, jd, mjd, hour } = this.index;
    const clock = (time >= 0 || date >= 0 ? [time, date] : [jd, mjd, hour])
      .filter((i) => i >= 0)
      .map((i) => columns[i]);
    const stated = clock.find(({ scale, offsetMinutes }) => scale !== "UTC" || offsetMinutes !== 0);
    this.times = new TimeReader(stated?.scale, stated?.offsetMinutes);
  }

  /** The cell that holds the date, if it is written as text. */
  dateText(cells: readonly string[]): string {
    return this.text(cells, this.index.date) || this.text(cells, this.index.time);
  }

  read(cells: readonly string[], line: number, book: string | undefined): TableRow {
    const { index } = this;
    const orbit = this.number(cells, index.orbit);
    if (orbit !== null && !Number.isSafeInteger(orbit))
      throw new InputError(`the orbit number ${orbit} is not whole.`);
    const longitudeDeg = this.angle(cells, index.longitude, "EW", 360);
    return {
      line,
      book: this.text(cells, index.book) || book,
      orbit,
      ttS: this.time(cells),
      radiusKm: this.number(cells, index.radius),
      heightKm: this.number(cells, index.height),
      latitudeDeg: this.angle(cells, index.latitude, "NS", 90),
      latitudeIsGeocentric: index.latitude >= 0 && this.columns[index.latitude].geocentric,
      longitudeDeg:
        longitudeDeg !== null && Math.abs(longitudeDeg) > 180
          ? longitudeDeg - Math.sign(longitudeDeg) * 360
          : longitudeDeg,
      sigmaTimeS: this.sigma(cells, index.sigmaTime),
      sigmaHeightKm: this.sigma(cells, index.sigmaHeight),
      sigmaDirectionDeg: this.sigma(cells, index.sigmaDirection),
    };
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
    const factor =
      column === this.index.radius || column === this.index.height ? lengthFactor(unit) : undefined;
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

  private time(cells: readonly string[]): number | null {
    const { index, times } = this;
    const date = this.text(cells, index.date);
    const time = this.text(cells, index.time);
    if (date && time && (time.length < 12 || time[2] === ":")) return times.readApart(date, time);
    if (/^\d+([.,]\d*)?$/.test(time || date) && index.hour < 0) return this.bareNumber(time || date);
    const clock = time || this.clockFromParts(cells);
    const hasOwnDate = /^\d{4}|\d[-/. ]\d+[-/. ]\d.*:|[a-z]{3}.*:/i.test(time);
    if (hasOwnDate) return times.read(time);
    if (date) return times.read(clock ? `${date} ${clock}` : date);
    const year = this.number(cells, index.year);
    if (year !== null && (clock || index.jd + index.mjd === -2)) return this.fromYear(cells, year, clock);
    if (time) return times.read(time);
    const mjd = this.number(cells, index.mjd);
    if (mjd !== null) return times.readDays(mjd, 0);
    const jd = this.number(cells, index.jd);
    return jd === null ? null : times.readDays(jd, -JD_MINUS_MJD);
  }

  /** Only a Julian Date is known by its size: an MJD looks like a spreadsheet's day count. */
  private bareNumber(text: string): number {
    const days = Number(text.replace(",", "."));
    if (days > 2.4e6 && days < 2.5e6) return this.times.readDays(days, -JD_MINUS_MJD);
    throw new InputError(
      `the time ${quote(text)} is a bare number. If it is a Modified Julian Date, name the column "mjd"; ` +
        "otherwise write it as 1965-06-04T07:58:57.6Z.",
    );
  }

  private clockFromParts(cells: readonly string[]): string {
    const [hour, minute, second] = [this.index.hour, this.index.minute, this.index.second].map((i) =>
      this.text(cells, i),
    );
    return hour && `${hour}:${minute.padStart(2, minute ? "0" : "?")}:${second || "00"}`;
  }

  private fromYear(cells: readonly string[], year: number, clock: string): number {
    const month = this.text(cells, this.index.month);
    const day = this.number(cells, month || this.index.dayOfYear < 0 ? this.index.day : this.index.dayOfYear);
    if (day === null) throw new InputError("this row has a year but no day.");
    const whole = Math.floor(day);
    const date = month ? `${year}-${month}-${whole}` : `${year}-${String(whole).padStart(3, "0")}`;
    if (clock || day === whole) return this.times.read(`${clock && day !== whole ? day : date} ${clock}`);
    // Reading the day's midnight proves that the day exists.
    this.times.read(`${date} 00:00`);
    return this.times.readDays(day - 1, mjdFromDate(year, month ? Number(month) : 1, 1));
  }
}
