import { EARTH_MU_KM3_S2, RAD_PER_DEG, TWO_PI } from "../../astro/constants.js";
import { InputError, MAX_COUNT } from "../../astro/errors.js";
import { fixedFromGeodetic, geodeticFromFixed, type Ellipsoid } from "../../astro/geodesy.js";
import { largest, median, present, smallest } from "../../astro/statistics.js";
import { formatUtc } from "../../astro/time.js";
import { norm, scale, type Vec3 } from "../../astro/vector.js";
import type { Findings } from "../findings.js";
import type { Lines } from "../text/lines.js";
import { FIXED_AXES } from "../track/axes.js";
import { requirePlausibleDistance, Track } from "../track/track.js";
import type { TableRow } from "./row-reader.js";

/** No Earth orbit has a period this short. */
export const SHORTEST_PERIOD_S = 80 * 60;
const ROWS_TO_DECIDE = 2000;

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
  private track: Track | null = null;
  private isTable = false;
  private readonly books = new Map<string | undefined, number>();
  private hasLongitude = false;

  constructor(
    private readonly findings: Findings,
    private readonly lines: Lines,
  ) {}

  add(row: TableRow): void {
    if (this.track) return this.addToTrack(this.track, row);
    if (this.rows.push(row) === ROWS_TO_DECIDE) this.decide();
    if (this.rows.length > MAX_COUNT)
      throw new InputError("a table of more than 100,000 perigees is refused.");
  }

  finish(): void {
    if (!this.track && !this.isTable) this.decide();
    if (this.track) return this.track.finish();
    const seen = new Set<string>();
    for (const row of this.rows) {
      const key = JSON.stringify({ ...row, line: 0 });
      this.lines.number = row.line;
      if (!seen.has(key)) this.addPerigee(row);
      seen.add(key);
    }
    this.checkAgainstPeriod();
  }

  private distanceKm(row: TableRow): number | null {
    return (
      row.radiusKm ??
      (row.heightKm === null ? null : row.heightKm + this.findings.options.ellipsoid.earthRadiusKm)
    );
  }

  private stepsS(): number[] {
    const times = [...new Set(present(this.rows.map((row) => row.ttS)))].sort((a, b) => a - b);
    return times.slice(1).map((ttS, i) => ttS - times[i]);
  }

  private decide(): void {
    const { rows, lines } = this;
    const steps = this.stepsS();
    const distances = present(rows.map((row) => this.distanceKm(row)));
    const orbits = new Set(present(rows.map((row) => row.orbit))).size;
    const dense = steps.filter((stepS) => stepS < SHORTEST_PERIOD_S).length > 0.7 * steps.length;
    const usualS = steps.length > 2 ? median(steps) : NaN;
    const even = steps.filter((stepS) => Math.abs(stepS - usualS) < 0.1).length > 0.7 * steps.length;
    const isNumberedTable = orbits > 1 && steps.length < 1.5 * orbits;
    this.isTable = isNumberedTable || !(dense || (even && largest(distances) > 1.5 * smallest(distances)));
    if (this.isTable) return;
    const track = (this.track = new Track(this.findings, lines));
    this.hasLongitude = rows.some((row) => row.longitudeDeg !== null && row.latitudeDeg !== null);
    if (!rows.some((row) => row.radiusKm !== null || (row.heightKm !== null && row.latitudeDeg !== null))) {
      lines.number = rows[0].line;
      throw new InputError(
        "these rows are too close in time to be perigees. To find the perigees in a listing, " +
          "it needs a geocentric distance, or a height with its latitude. Give x, y and z as an OEM, which names their frame.",
      );
    }
    const resume = lines.number;
    for (const row of rows) {
      lines.number = row.line;
      this.addToTrack(track, row);
    }
    lines.number = resume;
    this.rows = [];
  }

  private addToTrack(track: Track, row: TableRow): void {
    const lacksAngle = this.hasLongitude
      ? row.latitudeDeg === null || row.longitudeDeg === null
      : row.radiusKm === null && row.latitudeDeg === null;
    const position = lacksAngle ? null : positionKm(row, this.findings.options.ellipsoid);
    if (!position || row.ttS === null)
      return this.findings.warn(row.line, "this row has an empty cell; left out.");
    let book = this.books.get(row.book);
    if (book === undefined) {
      book = track.open({ label: row.book, kind: "listing", axes: this.hasLongitude ? FIXED_AXES : null });
      this.books.set(row.book, book);
    }
    track.add(book, row.ttS, position, row.line);
  }

  private addPerigee(row: TableRow): void {
    const { findings } = this;
    const { ttS, orbit, book, line, longitudeDeg, sigmaTimeS, sigmaHeightKm, sigmaDirectionDeg } = row;
    const distanceKm = this.distanceKm(row);
    if (ttS === null && distanceKm === null) return;
    if (ttS === null && orbit === null)
      throw new InputError("this row has a distance, but no time or orbit number.");
    if (distanceKm !== null) requirePlausibleDistance(distanceKm);
    const position = row.latitudeDeg === null ? null : positionKm(row, findings.options.ellipsoid);
    const place = position && geodeticFromFixed(position, findings.options.ellipsoid);
    findings.sightings.push({
      ttS,
      observation: {
        orbit,
        time: ttS === null ? null : formatUtc(ttS),
        radiusKm: row.radiusKm ?? (position && norm(position)),
        heightKm: row.heightKm ?? place?.heightKm,
        latitudeDeg: row.latitudeIsGeocentric ? place?.latitudeDeg : row.latitudeDeg,
        longitudeDeg,
        kind: "table",
        file: findings.file,
        line,
        ...(book !== undefined && { book }),
        ...(sigmaTimeS !== null && { sigmaTimeS }),
        ...(sigmaHeightKm !== null && { sigmaHeightKm }),
        ...(sigmaDirectionDeg !== null && { sigmaDirectionDeg }),
      },
    });
  }

  /** A perigee cannot lie beyond the semimajor axis that the spacing of the times allows. */
  private checkAgainstPeriod(): void {
    const steps = this.stepsS().filter((stepS) => stepS > SHORTEST_PERIOD_S);
    const rows = this.rows.filter((row) => this.distanceKm(row) !== null);
    if (steps.length === 0 || rows.length === 0) return;
    const aKm = Math.cbrt(EARTH_MU_KM3_S2 * (median(steps) / TWO_PI) ** 2);
    const distanceKm = median(present(rows.map((row) => this.distanceKm(row))));
    if (distanceKm < 1.1 * aKm) return;
    this.lines.number = rows[0].line;
    throw new InputError(
      `perigee distances near ${Math.round(distanceKm)} km are impossible at this period, whose semimajor axis is ` +
        `at most ${Math.round(aKm)} km. If the values are in metres, say so in the header, as in height_m.`,
    );
  }
}
