// A table of what stations measured. Its layout and its times are read as any table's are.
import { RAD_PER_DEG } from "../../astro/constants.js";
import { InputError } from "../../astro/errors.js";
import { present } from "../../astro/statistics.js";
import { TRACKING_TYPES, type TrackingType } from "../../orbit/tracking.js";
import { parseHeading, type Column } from "../table/columns.js";
import { wordsOf } from "../table/heading-clock.js";
import { BLANK } from "../table/row-reader.js";
import { isSexagesimal, parseSexagesimal } from "../text/angles.js";
import { quote } from "../text/messages.js";
import { parseLocalNumber, type DecimalMark } from "../text/numbers.js";
import { lengthFactor, speedFactor } from "../text/units.js";
import type { RowValues } from "./records.js";

const ANGLE_UNITS_DEG: readonly (readonly [RegExp, number])[] = [
  [/^(deg|degs|degrees?|dms|d m s)$/, 1],
  [/^(rad|radians?)$/, 1 / RAD_PER_DEG],
  [/^(h|hrs?|hours?|hms|h m s|hh mm ss)$/, 15],
  [/^(arcsec|arcseconds?|asec)$/, 1 / 3600],
];

export const STATION_HEADING =
  /^(station|stn|site|observatory|obs ?code|sensor|antenna|code)( (code|id|name|no|number))?$/;

const NAMES = {
  ra: "ra|right ascension|alpha|raj2000",
  dec: "dec|decl|declination|de|delta|decj2000|dej2000",
  azimuth: "az|azi|azim|azimuth",
  elevation: "el|elev|elevation|alt|altitude",
  rangeRate: "(?:two way |one way )?(?:range rate|rangerate|rdot|range dot|doppler)",
  range: "(?:slant |two way |one way )?range",
} as const;

type Quantity = keyof typeof NAMES;

const TYPES: Record<TrackingType, readonly Quantity[]> = {
  radec: ["ra", "dec"],
  azel: ["azimuth", "elevation"],
  range: ["range"],
  rangeRate: ["rangeRate"],
};

interface TrackingColumn {
  readonly index: number;
  readonly heading: string;
  readonly quantity: Quantity;
  readonly isSigma: boolean;
  /** What follows its name. */
  readonly unit: string;
}

function columnOf(heading: string, index: number): TrackingColumn | null {
  const all = wordsOf(heading.replace(/\bR\.A\./i, "ra").replace(/["″]/, " arcsec")).filter(
    (word) => !/^(j2000|icrf|observed|obs|astrometric|in)$/.test(word),
  );
  const words = all.filter((word) => !/^(sigma|rms|err|error|uncertainty)$/.test(word));
  for (const [quantity, names] of Object.entries(NAMES)) {
    const [, unit] = new RegExp(`^(?:${names})(?: |$)(.*)`).exec(words.join(" ")) ?? [];
    if (unit !== undefined)
      return { index, heading, quantity: quantity as Quantity, isSigma: words.length < all.length, unit };
  }
  return null;
}

/** What turns a cell into degrees, km or km/s. */
function factorOf({ quantity, unit, heading, isSigma }: TrackingColumn): number {
  const isAngle = quantity !== "range" && quantity !== "rangeRate";
  if (unit === "") return isSigma && (quantity === "ra" || quantity === "dec") ? 1 / 3600 : 1;
  const factor = isAngle
    ? ANGLE_UNITS_DEG.find(([pattern]) => pattern.test(unit))?.[1]
    : quantity === "range"
      ? lengthFactor(unit)
      : speedFactor(unit);
  if (typeof factor === "number") return factor;
  throw new InputError(
    `the heading ${quote(heading)} has a unit or a frame that is not supported. Use J2000 deg, hours or rad; km or m; km/s or m/s.`,
  );
}

export class TrackingTable {
  private constructor(
    private readonly own: readonly TrackingColumn[],
    private readonly stationIndex: number,
    private readonly types: readonly TrackingType[],
    /** The table's columns, with those that are read here left blank. */
    readonly others: Column[],
  ) {}

  static isNamed(heading: string): boolean {
    return columnOf(heading, 0) !== null || STATION_HEADING.test(heading);
  }

  /** Null for a table of perigees or of states, in which such columns are a courtesy. */
  static of(columns: readonly Column[]): TrackingTable | null {
    const found = present(columns.map(({ heading }, index) => columnOf(heading, index)));
    const has = (quantity: Quantity): boolean =>
      found.some((column) => column.quantity === quantity && !column.isSigma);
    const types = TRACKING_TYPES.filter((type) => TYPES[type].every(has));
    const own = found.filter(({ quantity }) => types.some((type) => TYPES[type].includes(quantity)));
    const stationIndex = columns.findIndex(({ heading }) => STATION_HEADING.test(wordsOf(heading).join(" ")));
    const others = columns.map((column, index) =>
      index === stationIndex || own.some((other) => other.index === index) ? parseHeading("_") : column,
    );
    const isOfOrbit = others.some(({ field }) =>
      /^(orbit|height|radius|perigeeDistance|x)$/.test(String(field)),
    );
    if (types.length === 0 || isOfOrbit) return null;
    for (const [k, column] of own.entries()) {
      factorOf(column);
      const twin = own
        .slice(0, k)
        .find((other) => other.quantity === column.quantity && other.isSigma === column.isSigma);
      if (twin)
        throw new InputError(
          `the columns ${quote(twin.heading)} and ${quote(column.heading)} give the same thing. Remove one.`,
        );
    }
    return new TrackingTable(own, stationIndex, types, others);
  }

  /** Decimal hours look like degrees, so a column with no unit that never passes 24 is in doubt. */
  doubtIn(rows: readonly (readonly string[])[]): string | null {
    const ra = this.own.find(({ quantity, isSigma, unit }) => quantity === "ra" && !isSigma && unit === "");
    const isSmall = ra && rows.every((cells) => Number(cells[ra.index]?.replace(",", ".")) < 24);
    return isSmall ? `${quote(ra.heading)} is read in degrees. If it is in hours, call it "ra_hours".` : null;
  }

  /** `onlyStation` stands in for a column of stations. */
  read(cells: readonly string[], ttS: number | null, mark: DecimalMark, onlyStation?: string): RowValues[] {
    if (ttS === null) throw new InputError("it has no time.");
    const station = this.stationIndex < 0 ? onlyStation : cells[this.stationIndex];
    if (!station)
      throw new InputError('it names no station. Add a column "station", or give --stations a list of one.');
    const valueOf = (quantity: Quantity, isSigma: boolean): number | null => {
      const column = this.own.find((own) => own.quantity === quantity && own.isSigma === isSigma);
      const text = (column && cells[column.index]) ?? "";
      if (!column || text === "" || BLANK.test(text)) return null;
      if (quantity.startsWith("range") || !isSexagesimal(text))
        return factorOf(column) * parseLocalNumber(text, mark, column.heading);
      const isInHours = quantity === "ra" && column.unit === "" && !/[d°º]/.test(text);
      return (isInHours ? 15 : factorOf(column)) * parseSexagesimal(text, column.heading);
    };
    return this.types.flatMap((type) => {
      const [values, sigmas] = [false, true].map((isSigma) =>
        present(TYPES[type].map((quantity) => valueOf(quantity, isSigma))),
      );
      if (values.length === 0) return [];
      if (values.length < TYPES[type].length) throw new InputError("one of its two angles is missing.");
      // One sigma serves for both angles.
      const stated =
        sigmas.length > 0
          ? values.map((_, k) => (sigmas[k] ?? sigmas[0]) * (type === "radec" ? 3600 : 1))
          : undefined;
      const isOneWay = this.own.some(
        ({ heading, quantity }) => quantity === type && /one.?way/i.test(heading),
      );
      return {
        type,
        ttS,
        station,
        values,
        sigmas: stated,
        ...(isOneWay && { path: { way: "down", timeTag: "receive" } as const }),
      };
    });
  }
}
