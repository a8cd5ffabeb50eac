// The CCSDS Tracking Data Message (503.0-B-2).
import { LIGHT_KM_S } from "../../astro/constants.js";
import { InputError, requireInRange } from "../../astro/errors.js";
import { anglesOfDeg, sphericalAxes } from "../../astro/geodesy.js";
import { sum } from "../../astro/statistics.js";
import type { SignalPath } from "../../orbit/tracking.js";
import { axesNamed } from "../ephemeris/axes.js";
import { FileContents, type KnownStations } from "../file-contents.js";
import type { Entry } from "../formats/ccsds-entries.js";
import { Keywords } from "../formats/keywords.js";
import { TimeReader } from "../text/dates.js";
import { Lines } from "../text/lines.js";
import { quote } from "../text/messages.js";
import { parseNumber } from "../text/numbers.js";
import { TrackingRecords, type RowValues } from "./records.js";

/** Data that say nothing of the orbit, or that only accompany others. */
const ANCILLARY = /^(CARRIER_POWER|P[CR]_N0|MAG|RCS|PRESSURE|RHUMIDITY|TEMPERATURE)$/;

interface Segment {
  readonly keywords: Keywords;
  readonly station: string;
  readonly object: string;
  readonly way: SignalPath["way"] | null;
  /** The station's and the satellite's numbers among the participants. */
  readonly ends: readonly string[];
  readonly times: TimeReader;
}

function segmentOf(keywords: Keywords, stations: KnownStations | undefined): Segment {
  const times = keywords.times();
  if (keywords.optional("MODE")?.toUpperCase() === "SINGLE_DIFF")
    throw new InputError("differenced data (MODE = SINGLE_DIFF) are not supported.");
  const path = keywords.optional("PATH")?.replace(/\s/g, "");
  const nodes = path?.split(",") ?? ["1", "2"];
  const pair = [...new Set(nodes)].sort();
  if (pair.length !== 2 || nodes.length > 3)
    throw new InputError(
      `the path ${path} runs through a relay or a second station, which is not supported.`,
    );
  const isListed = (number: string): boolean =>
    stations?.find(keywords.text(`PARTICIPANT_${number}`)) !== undefined;
  // A round trip starts at the station. Otherwise it is the participant that the list knows, or the first.
  const first = nodes.length === 3 ? nodes[0] : (pair.find(isListed) ?? pair[0]);
  const ends = first === pair[0] ? pair : pair.toReversed();
  const [station, object] = ends.map((number) => keywords.text(`PARTICIPANT_${number}`));
  const way = !path ? null : nodes.length === 3 ? "twoWay" : nodes[0] === first ? "up" : "down";
  return { keywords, station, object, way, ends, times };
}

/** What is still to be added to the data. */
function correctionOf({ keywords }: Segment, name: string): number {
  const key = `CORRECTION_${name}`;
  if (keywords.optional(key) === undefined || keywords.number(key) === 0) return 0;
  return /^YES$/i.test(keywords.text("CORRECTIONS_APPLIED")) ? 0 : keywords.number(key);
}

const numberOr = ({ keywords }: Segment, key: string): number =>
  keywords.optional(key) === undefined ? 0 : keywords.number(key);

function pathOf({ keywords, way }: Segment): SignalPath {
  if (!way) throw new InputError("the keyword PATH is missing.");
  return {
    way,
    timeTag: /^TRANSMIT$/i.test(keywords.optional("TIMETAG_REF") ?? "") ? "transmit" : "receive",
  };
}

function rangeOf(segment: Segment, ttS: number, value: number): RowValues {
  const { keywords, station, ends } = segment;
  const [path, units] = [pathOf(segment), keywords.optional("RANGE_UNITS") ?? "km"];
  if (!/^(km|s)$/i.test(units))
    throw new InputError(
      `RANGE in ${units} needs the radio's frequencies, and is not supported. Convert it to km.`,
    );
  // A time is that of the whole path; a distance is taken to be one way.
  const lightKmS = LIGHT_KM_S / (path.way === "twoWay" ? 2 : 1);
  const unitKm = /^s$/i.test(units) ? lightKmS : 1;
  const [senders, receivers] =
    path.way === "twoWay"
      ? [ends, ends]
      : path.way === "up"
        ? [[ends[0]], [ends[1]]]
        : [[ends[1]], [ends[0]]];
  const delaysS = [
    ...senders.map((end) => `TRANSMIT_DELAY_${end}`),
    ...receivers.map((end) => `RECEIVE_DELAY_${end}`),
  ];
  const rangeKm =
    unitKm * (value + correctionOf(segment, "RANGE")) -
    lightKmS * sum(delaysS.map((key) => numberOr(segment, key)));
  return {
    type: "range",
    ttS,
    station,
    path,
    values: [rangeKm],
    modulusKm: unitKm * numberOr(segment, "RANGE_MODULUS") || undefined,
  };
}

function rangeRateOf(segment: Segment, ttS: number, value: number, isIntegrated: boolean): RowValues {
  const { keywords, station } = segment;
  const intervalS = isIntegrated ? keywords.number("INTEGRATION_INTERVAL") : 0;
  const shares: Partial<Record<string, number>> = { START: 0.5, MIDDLE: 0, END: -0.5 };
  const share = isIntegrated ? shares[keywords.text("INTEGRATION_REF").toUpperCase()] : 0;
  if (share === undefined) throw new InputError("INTEGRATION_REF must be START, MIDDLE or END.");
  const values = [value + correctionOf(segment, "DOPPLER")];
  return {
    type: "rangeRate",
    ttS: ttS + share * intervalS,
    station,
    path: pathOf(segment),
    values,
    intervalS,
  };
}

function anglesOf(segment: Segment, ttS: number, given: readonly number[]): RowValues {
  const { keywords, station } = segment;
  const kind = keywords.text("ANGLE_TYPE").toUpperCase();
  if (kind !== "AZEL" && kind !== "RADEC")
    throw new InputError(`angles of the type ${kind} are not supported. Use AZEL or RADEC.`);
  if (segment.way && pathOf(segment).timeTag === "transmit")
    throw new InputError("angles that are timed at transmission are not supported.");
  const values = given.map((value, k) => value + correctionOf(segment, `ANGLE_${k + 1}`));
  if (kind === "AZEL") return { type: "azel", ttS, station, values };

  const frame = keywords.optional("REFERENCE_FRAME") ?? "EME2000";
  const axes = /^(ITRF|EFG|GRC|TDR)/i.test(frame) ? null : axesNamed(frame);
  if (!axes)
    throw new InputError(
      `right ascension in the frame ${quote(frame)} is not supported. Use EME2000 or ICRF.`,
    );
  if (correctionOf(segment, "ABERRATION_YEARLY") !== 0)
    throw new InputError(
      "a CORRECTION_ABERRATION_YEARLY that is not applied has no direction, and cannot be used.",
    );
  requireInRange("the declination in degrees", values[1], -90, 90);
  const { positionKm } = axes(
    { positionKm: sphericalAxes(values[0], values[1])[0], velocityKmS: [0, 0, 0] },
    ttS,
  );
  const isAberrationRemoved = numberOr(segment, "CORRECTION_ABERRATION_YEARLY") !== 0;
  return { type: "radec", ttS, station, values: anglesOfDeg(positionKm), isAberrationRemoved };
}

export class TdmReader {
  hasMessages = false;
  private readonly records: TrackingRecords;
  /** Angles that wait for their other half, by their time. */
  private readonly halves = new Map<number, { key: string; value: number; line: number }>();

  constructor(
    private readonly lines: Lines,
    private readonly contents: FileContents,
  ) {
    this.records = new TrackingRecords(lines, contents);
  }

  read(entries: Iterable<Entry>): void {
    const { lines, records } = this;
    this.hasMessages = true;
    let keywords: Keywords | null = null;
    let segment: Segment | InputError | null = null;
    let [epoch, isOpen] = ["", false];
    for (const entry of entries) {
      const { key, value } = entry;
      const line = lines.number;
      if (key === "META_START") {
        this.endSegment();
        keywords = new Keywords(lines);
      } else if (key === "META_STOP" && keywords) {
        segment = this.opened(keywords);
        keywords = null;
      } else if (keywords) keywords.set(entry);
      else if (key === "DATA_START" || key === "DATA_STOP") isOpen = key === "DATA_START";
      else if (key === "EPOCH") epoch = value;
      else if (segment && !ANCILLARY.test(key)) {
        const own = segment;
        const [number, time = epoch] = value.split(/\s+/).reverse();
        records.add(
          () => this.recordsOf(own, key, time, number, line),
          { id: "object" in own ? own.object : undefined },
          line,
        );
      }
    }
    this.endSegment();
    if (isOpen) throw new InputError("this message is cut short: its last DATA_STOP is missing.");
  }

  finish(): void {
    if (this.hasMessages) this.records.finish();
  }

  private opened(keywords: Keywords): Segment | InputError {
    try {
      return segmentOf(keywords, this.contents.options.stationList);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  private recordsOf(
    segment: Segment | InputError,
    key: string,
    time: string,
    text: string,
    line: number,
  ): RowValues[] {
    if (/FREQ|PHASE_CT|DOPPLER_COUNT/.test(key))
      throw new InputError(
        `${key} needs the radio's frequencies, and is not supported. Convert it to DOPPLER_INSTANTANEOUS in km/s.`,
      );
    if (!/^(RANGE|ANGLE_[12]|DOPPLER_(INSTANTANEOUS|INTEGRATED))$/.test(key))
      throw new InputError(`data of the kind ${quote(key)} are not supported.`);
    if (segment instanceof InputError) throw segment;
    const [ttS, value] = [segment.times.read(time), parseNumber(text, key)];
    if (key === "RANGE") return [rangeOf(segment, ttS, value)];
    if (key.startsWith("DOPPLER")) return [rangeRateOf(segment, ttS, value, key === "DOPPLER_INTEGRATED")];
    const other = this.halves.get(ttS);
    if (!other || other.key === key) {
      this.halves.set(ttS, { key, value, line });
      return [];
    }
    this.halves.delete(ttS);
    return [anglesOf(segment, ttS, key === "ANGLE_2" ? [other.value, value] : [value, other.value])];
  }

  private endSegment(): void {
    for (const { line } of this.halves.values())
      this.records.skip("an angle has no partner at its time.", line);
    this.halves.clear();
  }
}
