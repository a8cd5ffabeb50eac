// The flags that shape the figures of residuals.
import { acceptedBy, numbersOf, option, textOption, type Shape } from "../api/option.js";
import { InputError } from "../astro/errors.js";
import type { FigureOptions } from "../report/figures/residuals.js";

const group = "Figures:";

function checkRange(ends: readonly number[]): void {
  if ([2, 4].includes(ends.length) && ends.every((end, k) => k % 2 === 0 || end > ends[k - 1])) return;
  throw new InputError(
    "--y-range is LOW,HIGH in seconds, and then LOW,HIGH in km if you wish, as in -60,60,-5,5.",
  );
}

export const FIGURES: Shape<FigureOptions> = {
  title: textOption({ name: "title", describe: "To start the titles with (the object's name)", group }),
  yRange: option(acceptedBy(checkRange), {
    name: "y-range",
    describe: "The residuals to show: LOW,HIGH in seconds, then LOW,HIGH in km",
    group,
    parse: (text) => numbersOf(text, "y-range"),
  }),
};
