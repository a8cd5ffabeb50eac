// The form for an orbit that is typed, as `longarc orbit` takes it.
import { flagsOf } from "../../api/option.js";
import { TYPED, type OrbitOptions } from "../../api/orbit.js";
import { markup } from "../../report/markup.js";
import { fill, find } from "./dom.js";
import { fieldOf, valuesOf } from "./fields.js";

const FIELDS = flagsOf({ shape: TYPED }).filter(({ field }) => field);

export function onTypedOrbit(take: (typed: OrbitOptions) => void, complain: (error: unknown) => void): void {
  const form = find<HTMLFormElement>("#typed");
  fill(form, [FIELDS.map(fieldOf), markup`<button class="primary">Use this orbit</button>`]);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    try {
      take(valuesOf(form, FIELDS));
    } catch (error) {
      complain(error);
    }
  });
}
