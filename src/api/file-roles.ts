// What a dropped file is for. The command is told by its flags; the page asks the readers.
import { unlessRefused } from "../astro/errors.js";
import { readOrbit } from "../estimate/first-orbit/from-file.js";
import { readIfOrbitFile } from "../ingest/orbit-file.js";
import { perigees, readFiles } from "../ingest/perigees.js";
import type { Source } from "../ingest/source.js";
import { readSpaceWeather } from "../ingest/space-weather.js";
import { StationList } from "../ingest/tracking/stations.js";

export type Role = "observations" | "initial" | "weather" | "stations";

export interface NamedContent extends Source {
  readonly content: string | Uint8Array;
}

/** A larger file is no single orbit, and is not worth reading twice. */
const MOST_ORBIT_BYTES = 20_000;

function roleOf(file: NamedContent): Role {
  // A damaged file is known by its name, so that the message comes from the right reader.
  if (/^SW-(All|Last)/i.test(file.name) || unlessRefused(() => readSpaceWeather(file))) return "weather";
  if (unlessRefused(() => readIfOrbitFile(file))) return "initial";
  if (
    unlessRefused(() => new StationList([file])) &&
    !unlessRefused(() => readFiles([file], { stationList: new StationList() }))
  )
    return "stations";
  const isOneOrbit =
    file.content.length < MOST_ORBIT_BYTES &&
    (unlessRefused(() => perigees([file]))?.perigees.length ?? 0) < 2 &&
    unlessRefused(() => readOrbit(file));
  return isOneOrbit ? "initial" : "observations";
}

export function withRoles(files: readonly NamedContent[]): (NamedContent & { readonly role: Role })[] {
  const sorted = files.map((file) => ({ ...file, role: roleOf(file) }));
  // Element sets that come one to a file are a history.
  const isHistory = sorted.filter(({ role }) => role === "initial").length > 1;
  return sorted.map((file) =>
    isHistory && file.role === "initial" && unlessRefused(() => perigees([file]))
      ? { ...file, role: "observations" }
      : file,
  );
}
