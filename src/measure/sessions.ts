// Tracking, grouped into observing sessions.
import type { Timed } from "./measurement.js";

/** A session is what was measured with no long break, and in no long time. */
const SESSION = { breakS: 2 * 3600, spanS: 4 * 3600 };

/** `data` are in time order. */
export function sessionsOf<Own extends Timed>(data: readonly Own[]): Own[][] {
  const sessions: Own[][] = [];
  data.forEach((measurement, k) => {
    const own = sessions.at(-1);
    const goesOn =
      own &&
      measurement.ttS - data[k - 1].ttS < SESSION.breakS &&
      measurement.ttS - own[0].ttS < SESSION.spanS;
    if (goesOn) own.push(measurement);
    else sessions.push([measurement]);
  });
  return sessions;
}

/** A fit's first stage reaches this far, if the data do. */
export const FIRST_REACH_S = 8 * 3600;

/** The sessions in the order of their distance from an instant. */
export function outwardFrom<Own extends Timed>(
  ttS: number,
  sessions: readonly Own[][],
): { session: Own[]; awayS: number }[] {
  const awayS = (session: Own[]): number =>
    Math.max(session[0].ttS - ttS, ttS - session[session.length - 1].ttS, 0);
  return sessions.map((session) => ({ session, awayS: awayS(session) })).sort((a, b) => a.awayS - b.awayS);
}
