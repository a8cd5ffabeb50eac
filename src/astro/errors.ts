/** A fault in what the user supplied. Its message names the cause; the command exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** The work's result, or null if it refuses its input. */
export function unlessRefused<Value>(work: () => Value): Value | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** Refuses a value that is not a finite number within [min, max]. */
export function requireInRange(name: string, value: number, min: number, max: number): number {
  if (!(Number.isFinite(value) && value >= min && value <= max)) {
    throw new InputError(`${name} must be a number from ${min} to ${max}, not ${value}.`);
  }
  return value;
}

/** The most orbits or samples that one call will compute. */
export const MAX_COUNT = 100_000;

/** Refuses a count that is not a whole number within [min, max]. */
export function requireCount(name: string, value: number, min = 1, max = MAX_COUNT): number {
  if (!(Number.isInteger(value) && value >= min && value <= max)) {
    // toLocaleString would load the locale's tables.
    const most = String(max).replace(/\B(?=(\d{3})+$)/g, ",");
    throw new InputError(`${name} must be a whole number from ${min} to ${most}, not ${value}.`);
  }
  return value;
}
