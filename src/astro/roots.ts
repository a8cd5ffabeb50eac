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

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Where `f`, which has one dip between the two points, is least: golden-section search. */
export function findMinimum(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  let a = from;
  let b = to;
  let inner = a + GOLDEN * (b - a);
  let value = f(inner);
  while (Math.abs(b - a) > tolerance) {
    const probe = b - GOLDEN * (b - a);
    const probed = f(probe);
    if (probed < value) {
      b = inner;
      inner = probe;
      value = probed;
    } else {
      a = b;
      b = probe;
    }
  }
  return inner;
}
