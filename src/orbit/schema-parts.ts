// The pieces that the orbit file's schemas share.
import * as z from "zod/mini";

export const OBJECT = "must be an object in braces";
export const number = z.number("must be a number");

export function between(min: number, max: number, unit = ""): z.ZodMiniNumber<number> {
  const message = `must be from ${min} to ${max}${unit}`;
  return number.check(z.gte(min, message), z.lte(max, message));
}
