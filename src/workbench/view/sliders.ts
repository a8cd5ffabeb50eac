// A slider and a number for each of the six elements, solar pressure and drag.
import type { Orbit } from "../../orbit/orbit.js";
import { isForce, PARAMETER_NAMES, QUANTITIES, valueOf, type ParameterName } from "../../orbit/parameters.js";
import { fixed } from "../../report/format.js";
import { markup } from "../../report/markup.js";
import { fill, find } from "./dom.js";

interface Dial {
  readonly symbol: string;
  readonly label: string;
  /** How far the slider goes to each side, to one figure. */
  readonly reach: (orbit: Orbit) => number;
  readonly decimals: number;
}

const DIALS: Record<ParameterName, Dial> = {
  a: { symbol: "a", label: "Semimajor axis", reach: ({ elements }) => 3.6e-4 * elements.aKm, decimals: 3 },
  e: { symbol: "e", label: "Eccentricity", reach: () => 5e-4, decimals: 8 },
  i: { symbol: "i", label: "Inclination", reach: () => 0.1, decimals: 6 },
  raan: { symbol: "Ω", label: "Node", reach: () => 0.1, decimals: 6 },
  argp: { symbol: "ω", label: "Arg. of perigee", reach: () => 0.1, decimals: 6 },
  m: { symbol: "M", label: "Mean anomaly", reach: () => 0.01, decimals: 6 },
  srp: { symbol: "S", label: "Solar pressure", reach: () => 0.02, decimals: 6 },
  drag: { symbol: "D", label: "Drag", reach: () => 0.02, decimals: 6 },
};

const STEPS_EACH_SIDE = 200;
const FINE = 1 / 50;

/** Each slider counts whole steps from a centre, so that its middle is the orbit's value to the last digit. */
export class Sliders {
  private orbit: Orbit | null = null;
  private readonly rulers = new Map<ParameterName, { centre: number; step: number }>();
  private readonly fine = find<HTMLInputElement>("#fine");
  /** The slider being moved, which a late result must not pull back. */
  private held: ParameterName | null = null;

  constructor(onMove: (name: ParameterName, value: number) => void) {
    const dials = PARAMETER_NAMES.map((name) => {
      const { symbol, label } = DIALS[name];
      return markup`<div class="dial"><label for="value-${name}"><i aria-hidden="true">${symbol}</i>${label} <small>${QUANTITIES[name].unit.replace("2", "²")}</small></label>
<input id="value-${name}" type="number" step="any"><input id="slider-${name}" type="range" aria-label="${label}" max="${STEPS_EACH_SIDE}"></div>`;
    });
    fill(find("#sliders"), dials);
    for (const name of PARAMETER_NAMES) {
      const [slider, box] = inputsOf(name);
      slider.addEventListener("input", () => {
        const ruler = this.rulers.get(name);
        if (!ruler) return;
        this.held = name;
        const value = ruler.centre + slider.valueAsNumber * ruler.step;
        onMove(name, isForce(name) ? Math.max(0, value) : value);
      });
      slider.addEventListener("blur", () => (this.held = null));
      box.addEventListener("change", () => {
        if (Number.isFinite(box.valueAsNumber)) onMove(name, box.valueAsNumber);
        else this.restore();
      });
    }
    this.fine.addEventListener("change", () => this.restore());
  }

  /** Shows the last orbit again, with every slider centred on it. */
  restore(): void {
    if (this.orbit) this.show(this.orbit, true);
  }

  show(orbit: Orbit, isCentred: boolean): void {
    this.orbit = orbit;
    for (const name of PARAMETER_NAMES) {
      const [slider, box] = inputsOf(name);
      const value = valueOf(orbit, name);
      box.value = fixed(value, DIALS[name].decimals);
      slider.setAttribute("aria-valuetext", `${box.value} ${QUANTITIES[name].unit}`);
      if (name === this.held && !isCentred) continue;
      let ruler = this.rulers.get(name);
      if (!ruler || isCentred || Math.abs(value - ruler.centre) > (STEPS_EACH_SIDE + 0.5) * ruler.step) {
        const reach = Number(DIALS[name].reach(orbit).toPrecision(1)) * (this.fine.checked ? FINE : 1);
        ruler = { centre: value, step: reach / STEPS_EACH_SIDE };
        this.rulers.set(name, ruler);
        slider.min = String(
          -Math.min(STEPS_EACH_SIDE, isForce(name) ? Math.ceil(value / ruler.step) : Infinity),
        );
      }
      slider.value = String(Math.round((value - ruler.centre) / ruler.step));
    }
  }
}

const inputsOf = (name: ParameterName): HTMLInputElement[] =>
  ["slider", "value"].map((kind) => find<HTMLInputElement>(`#${kind}-${name}`));
