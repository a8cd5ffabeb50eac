// The headings of a GMAT report: Spacecraft.Parameter, or Spacecraft.Body.Parameter, or Spacecraft.Frame.Parameter.

const FRAMES = new Map([
  ["Earth", "J2000"],
  ["EarthMJ2000Eq", "J2000"],
  ["EarthICRF", "ICRF"],
  ["EarthFixed", "ITRF"],
]);
const SCALARS = new Map([
  ["RMAG", "radius (km)"],
  ["Altitude", "height (km)"],
  ["Latitude", "latitude"],
  ["Longitude", "longitude"],
  ["TA", "true anomaly"],
  ["MA", "mean anomaly"],
]);
const OTHER_BODY = /Luna|Moon|Sun|Sol|Mercury|Venus|Mars|Jupiter|Saturn|Uranus|Neptune|Pluto|L[1-5]|Bary/;

/** A GMAT heading in plain words, or the body other than the Earth that it is measured from. Null if it is none. */
export function gmatHeading(heading: string): { plain: string } | { centre: string } | null {
  const [, about = "Earth", parameter] = /^[A-Za-z]\w*\.(?:(\w+)\.)?(\w+)$/.exec(heading) ?? [];
  if (parameter === undefined) return null;
  const [, scale, form] = /^(UTC|TAI|TT|TDB|A1)(Gregorian|ModJulian)$/.exec(parameter) ?? [];
  if (form) return { plain: `${form === "Gregorian" ? "time" : "gmat mjd"} (${scale})` };
  if (/^Elapsed(Secs|Days)$/.test(parameter)) return { plain: "elapsed" };
  const isComponent = /^V?[XYZ]$/.test(parameter);
  const scalar = SCALARS.get(parameter);
  if (!isComponent && !scalar) return null;
  if (OTHER_BODY.test(about) && !about.startsWith("Earth")) return { centre: about };
  return {
    plain: scalar ?? `${parameter} ${FRAMES.get(about) ?? ""} (${parameter.length > 1 ? "km/s" : "km"})`,
  };
}
