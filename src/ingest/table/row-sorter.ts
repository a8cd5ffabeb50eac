import { EARTH_MU_KM3_S2, RAD_PER_DEG } from "../../astro/constants.js";
import { axisOfPeriodKm } from "../../astro/elements.js";
import { InputError, MAX_COUNT } from "../../astro/errors.js";
import { fixedFromGeodetic, geodeticFromFixed, type Ellipsoid } from "../../astro/geodesy.js";
import { median, present } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { norm, scale, wrapDeg, type Vec3 } from "../../astro/vector.js";
import { FIXED_AXES, type Axes } from "../ephemeris/axes.js";
import { EphemerisTable, requirePlausibleDistance } from "../ephemeris/ephemeris-table.js";
import type { FileContents } from "../file-contents.js";
import { observationOfPerigee } from "../located-perigee.js";
import type { Lines } from "../text/lines.js";
import {
  areSamples,
  distanceKmOf,
  isApogee,
  isEven,
  requireMatchingVelocities,
  SHORTEST_PERIOD_S,
  stateOf,
  stepsS,
} from "./row-kind.js";
import type { TableRow } from "./row-reader.js";

const ROWS_TO_DECIDE = 2000;
/** An anomaly that rounding may give a perigee. */
const NEAR_PERIGEE_DEG = 0.05;

/** The Earth-fixed position that a row gives. A missing angle counts as zero. */
function positionKm(row: TableRow, ellipsoid: Ellipsoid): Vec3 | null {
  const { radiusKm, heightKm } = row;
  const latitudeDeg = row.latitudeDeg ?? 0;
  const longitudeDeg = row.longitudeDeg ?? 0;
  const atHeight = (height: number): Vec3 =>
    fixedFromGeodetic({ latitudeDeg, longitudeDeg, heightKm: height }, ellipsoid);
  if (radiusKm === null && !row.latitudeIsGeocentric) return heightKm === null ? null : atHeight(heightKm);
  const distanceKm = radiusKm ?? (heightKm === null ? null : norm(atHeight(heightKm)));
  if (distanceKm === null) return null;
  const [latitudeRad, longitudeRad] = [latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG];
  const towards: Vec3 = row.latitudeIsGeocentric
    ? [
        Math.cos(latitudeRad) * Math.cos(longitudeRad),
        Math.cos(latitudeRad) * Math.sin(longitudeRad),
        Math.sin(latitudeRad),
      ]
    : atHeight(distanceKm - norm(atHeight(0)));
  return scale(towards, distanceKm / norm(towards));
}

/** Tells a listing, whose rows sample the path, from a table, whose rows are perigees; and passes the rows on. */
export class RowSorter {
  private rows: TableRow[] = [];
  private ephemeris: EphemerisTable | null = null;
  private isTable = false;
  private readonly books = new Map<string | undefined, number>();
  private hasLongitude = false;
  private isCartesian = false;
  private axes: Axes | null = null;

  constructor(
    private readonly contents: FileContents,
    private readonly lines: Lines,
  ) {}

  add(row: TableRow): void {
    if (this.ephemeris) return this.addToEphemeris(this.ephemeris, row);
    if (this.rows.push(row) === ROWS_TO_DECIDE) this.decide();
    if (this.rows.length > MAX_COUNT)
      throw new InputError("a table of more than 100,000 perigees is refused.");
  }

  finish(): void {
    if (!this.ephemeris && !this.isTable) this.decide();
    if (this.ephemeris) return this.ephemeris.finish();
    const apogees = this.rows.filter(isApogee);
    if (apogees.length > 0)
      this.contents.warn(
        apogees[0].line,
        `left out ${apogees.length} of the rows, whose states are at apogee.`,
      );
    this.rows = this.rows.filter((row) => !isApogee(row));
    const seen = new Set<string>();
    for (const row of this.rows) {
      const key = JSON.stringify({ ...row, line: 0 });
      this.lines.number = row.line;
      if (!seen.has(key)) this.addPerigee(row);
      seen.add(key);
    }
    this.checkAgainstPeriod();
    const steps = stepsS(this.rows);
    if (
      isEven(steps) &&
      Math.round(median(steps)) % 600 === 0 &&
      this.rows.every((row) => row.orbit === null)
    )
      this.contents.warn(
        0,
        "each row is taken for a perigee, though the times are evenly spaced, as samples of a path are.",
      );
  }

  private distanceKm(row: TableRow): number | null {
    return distanceKmOf(row, this.contents.options.ellipsoid.earthRadiusKm);
  }

  private decide(): void {
    const { rows, lines } = this;
    this.isTable = !areSamples(rows, this.contents.options.ellipsoid.earthRadiusKm);
    if (this.isTable) return;
    const ephemeris = (this.ephemeris = new EphemerisTable(this.contents, lines));
    this.hasLongitude = rows.some((row) => row.longitudeDeg !== null && row.latitudeDeg !== null);
    this.isCartesian = rows.some((row) => row.components);
    if (!rows.some((row) => row.radiusKm !== null || (row.heightKm !== null && row.latitudeDeg !== null))) {
      lines.number = rows[0].line;
      throw new InputError(
        "these rows are too close in time to be perigees. To find the perigees in a listing, " +
          "it needs x, y and z, a geocentric distance, or a height with its latitude.",
      );
    }
    const resume = lines.number;
    lines.number = rows[0].line;
    requireMatchingVelocities(rows);
    for (const row of rows) {
      lines.number = row.line;
      this.addToEphemeris(ephemeris, row);
    }
    lines.number = resume;
    this.rows = [];
  }

  private addToEphemeris(ephemeris: EphemerisTable, row: TableRow): void {
    const lacksAngle = this.hasLongitude
      ? row.latitudeDeg === null || row.longitudeDeg === null
      : row.radiusKm === null && row.latitudeDeg === null;
    const position = this.isCartesian
      ? row.components
      : lacksAngle
        ? null
        : positionKm(row, this.contents.options.ellipsoid);
    if (!position || row.ttS === null)
      return this.contents.warn(row.line, "this row has an empty cell; left out.");
    if (row.axes !== this.axes) this.books.clear();
    this.axes = row.axes;
    let book = this.books.get(row.book);
    if (book === undefined) {
      book = ephemeris.open(
        this.isCartesian
          ? { label: row.book, kind: "ephemeris", axes: row.axes, mayBeCoarse: true }
          : { label: row.book, kind: "listing", axes: this.hasLongitude ? FIXED_AXES : null },
      );
      this.books.set(row.book, book);
      this.contents.hasStatesWithoutFrame ||= this.isCartesian && !row.axes;
    }
    ephemeris.add(book, row.ttS, position, row.line);
  }

  private addPerigee(row: TableRow): void {
    const { contents } = this;
    const { ttS, orbit, book, line, longitudeDeg, sigmaTimeS, sigmaHeightKm, sigmaDirectionDeg } = row;
    const distanceKm = this.distanceKm(row);
    if (ttS === null && distanceKm === null) return;
    if (ttS === null && orbit === null)
      throw new InputError("this row has a distance, but no time or orbit number.");
    if (distanceKm !== null) requirePlausibleDistance(distanceKm);
    if (Math.abs(wrapDeg(row.anomalyDeg ?? 0)) > NEAR_PERIGEE_DEG) {
      throw new InputError(
        `this row's anomaly is ${row.anomalyDeg} degrees, so it is no perigee. ` +
          "Give the path as x, y and z, or one set of elements as an orbit file.",
      );
    }
    const stated = {
      ...(book !== undefined && { book }),
      ...(sigmaTimeS !== null && { sigmaTimeS }),
      ...(sigmaHeightKm !== null && { sigmaHeightKm }),
      ...(sigmaDirectionDeg !== null && { sigmaDirectionDeg }),
    };
    const state = stateOf(row);
    if (state && row.axes && ttS !== null) {
      const perigee = { ttS, line, radiusKm: norm(state.positionKm), stateJ2000: row.axes(state, ttS) };
      const { observation } = observationOfPerigee(contents, perigee, { kind: "table" });
      return void contents.observed.push({ ttS, observation: { ...observation, orbit, ...stated } });
    }
    const position = row.latitudeDeg === null ? null : positionKm(row, contents.options.ellipsoid);
    const place = position && geodeticFromFixed(position, contents.options.ellipsoid);
    contents.observed.push({
      ttS,
      observation: {
        orbit,
        time: ttS === null ? null : formatUtc(ttS),
        radiusKm: row.radiusKm ?? (position && norm(position)),
        heightKm: row.heightKm ?? place?.heightKm,
        latitudeDeg: row.latitudeIsGeocentric ? place?.latitudeDeg : row.latitudeDeg,
        longitudeDeg,
        kind: "table",
        file: contents.file,
        line,
        ...stated,
        ...(row.statedElements && { statedElements: row.statedElements }),
      },
    });
  }

  /** A perigee cannot lie beyond the semimajor axis that the spacing of the times allows. */
  private checkAgainstPeriod(): void {
    const steps = stepsS(this.rows).filter((stepS) => stepS > SHORTEST_PERIOD_S);
    const rows = this.rows.filter((row) => this.distanceKm(row) !== null);
    if (steps.length === 0 || rows.length === 0) return;
    const aKm = axisOfPeriodKm(median(steps), EARTH_MU_KM3_S2);
    const distanceKm = median(present(rows.map((row) => this.distanceKm(row))));
    if (distanceKm < 1.1 * aKm) return;
    this.lines.number = rows[0].line;
    throw new InputError(
      `perigee distances near ${Math.round(distanceKm)} km are impossible at this period, whose semimajor axis is ` +
        `at most ${Math.round(aKm)} km. If the values are in metres, say so in the header, as in height_m.`,
    );
  }
}
