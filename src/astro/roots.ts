/**
 * A root of `f` between two points where its signs differ, by regula falsi in the form of Anderson and Bjorck
 * (BIT 13, 1973). A caller that has the values at the two points may give them.
 */
export function findRoot(
  f: (x: number) => number,
  from: number,
  to: number,
  tolerance: number,
  atFrom = f(from),
  atTo = f(to),
): number {
  let a = from;
  let b = to;
  let fa = atFrom;
  let fb = atTo;
  if (fa * fb >= 0) return Math.abs(fa) < Math.abs(fb) ? a : b;
  for (let pass = 0; pass < 100 && fb !== 0; pass++) {
    const step = (fb * (a - b)) / (fb - fa);
    const next = b + step;
    if (Math.abs(step) < tolerance) return next;
    const value = f(next);
    if (value * fb < 0) {
      a = b;
      fa = fb;
    } else {
      const gain = 1 - value / fb;
      fa *= gain > 0 ? gain : 0.5;
    }
    b = next;
    fb = value;
  }
  return b;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * Where `f`, which has one dip between the two points, is least. Parabolas through the three best points are used
 * while they converge, and golden sections otherwise (Brent, Algorithms for Minimization without Derivatives, 1973).
 */
export function findMinimum(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  const at = (x: number): { x: number; value: number } => ({ x, value: f(x) });
  let low = Math.min(from, to);
  let high = Math.max(from, to);
  let best = at(low + GOLDEN * (high - low));
  let second = best;
  let third = best;
  let step = 0;
  let stepBefore = 0;
  const least = tolerance / 4 + Number.EPSILON * Math.max(-low, high);
  while (Math.max(high - best.x, best.x - low) > 2 * least) {
    const one = (best.x - second.x) * (best.value - third.value);
    const other = (best.x - third.x) * (best.value - second.value);
    const toVertex = ((best.x - second.x) * one - (best.x - third.x) * other) / (2 * (other - one));
    const toFarEnd = (best.x < (low + high) / 2 ? high : low) - best.x;
    const room = Math.min(best.x + toVertex - low, high - best.x - toVertex);
    const isParabolic = room > 0 && Math.abs(toVertex) < Math.abs(stepBefore) / 2;
    stepBefore = isParabolic ? step : toFarEnd;
    step = !isParabolic ? GOLDEN * toFarEnd : room < 2 * least ? Math.sign(toFarEnd) * least : toVertex;
    const probe = at(best.x + (Math.abs(step) < least ? Math.sign(step || toFarEnd) * least : step));
    const isBetter = probe.value <= best.value;
    const bound = isBetter ? best.x : probe.x;
    if (probe.x > best.x === isBetter) low = bound;
    else high = bound;
    if (isBetter) {
      third = second;
      second = best;
      best = probe;
    } else if (probe.value <= second.value || second === best) {
      third = second;
      second = probe;
    } else if (probe.value <= third.value || third === best || third === second) third = probe;
  }
  return best.x;
}
