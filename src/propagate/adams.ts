// A variable-step, variable-order Adams method: Hairer, Norsett and Wanner, Solving Ordinary Differential
// Equations I, sections III.5 and III.7. It predicts, evaluates and corrects, once each. That is stable at
// long steps only for weakly coupled equations, which those of orbital elements are.
import { differenceIntoTwins, setWeights, sumLevels, twinTables, type Level } from "./differences.js";
import { ElementVector } from "./element-vector.js";
import type { KsElements } from "./ks-elements.js";

/** Beyond this order the single evaluation makes the method unstable at useful steps. */
const MAX_ORDER = 12;
/** Steps aim at a twentieth of the tolerance, so that hardly any is rejected. Squared, as the errors are. */
const TARGET_ERROR = 0.05 ** 2;
const MAX_GROWTH = 1.3;
/** While the step doubles, a higher order would magnify rounding errors a millionfold and spoil the partials. */
const STARTING_ORDER = 3;
const FIRST_STEP_RAD = 1e-7;

export class Adams {
  /** The elements at the end of the last step. */
  elements: ElementVector;
  /** The signed size and the order of the next step. A caller may change them between steps. */
  step = NaN;
  order = 1;
  /** Those of the last step. */
  lastStep = -0;
  lastOrder = 0;

  /** The differences at the end of the last step, and at the end of the step being tried. */
  private levels: Level[];
  private trial: Level[];
  private readonly predicted = new ElementVector();
  private readonly means = new ElementVector();
  private corrected = new ElementVector();
  private readonly inverseTolerance2: number = NaN;
  private starting = true;
  /** For how many steps running a lower order would have done better. */
  private doubts = 0;
  private pace = NaN;
  private error = NaN;

  constructor(
    private readonly equations: KsElements,
    direction: 1 | -1,
    tolerance: number,
  ) {
    [this.levels, this.trial] = twinTables(MAX_ORDER + 2);
    this.elements = equations.initial;
    this.inverseTolerance2 = 1 / tolerance ** 2;
    this.step = direction * FIRST_STEP_RAD;
    equations.derivative(this.elements, this.levels[0].phi);
    this.pace = equations.pace;
  }

  /** Takes one step within the tolerance. Returns false if no step, however short, is. */
  advance(): boolean {
    for (let failures = 0; failures < 40; failures++) {
      this.attempt();
      if (this.error <= 1) {
        this.planNextStep();
        this.accept();
        return true;
      }
      this.starting = false;
      this.step *= failures === 0 && this.error < 100 ? 0.7 : 0.4;
      if (failures > 0) this.order = Math.max(1, this.order - 2);
    }
    return false;
  }

  /** Takes the step that `step` and `order` name, whatever its error, and leaves them as they are. */
  advanceUnchecked(): void {
    this.attempt();
    this.lastOrder = this.order;
    this.pace = this.equations.pace;
    this.starting = false;
    this.accept();
  }

  /** Fills in the elements at their own anomaly, which lies within the last step. */
  interpolate(into: ElementVector): void {
    const offset = into.anomalyRad - this.elements.anomalyRad;
    const top = this.levels[this.lastOrder];
    setWeights(this.levels[0], top, offset, false);
    sumLevels(top, this.means);
    into.setSum(this.elements, offset, this.means);
  }

  /** Adds a constant to tau's rate at every past point, so that a small jump in omega needs no restart. */
  shiftTauRate(change: number): void {
    this.levels[0].phi.tau += change;
  }

  private attempt(): void {
    const { levels, order, elements, predicted, corrected, means, equations } = this;
    corrected.anomalyRad = predicted.anomalyRad = elements.anomalyRad + this.step;
    // The step that the sum really takes, once rounded.
    const step = predicted.anomalyRad - elements.anomalyRad;
    const top = levels[this.canRise() ? order + 1 : order];
    setWeights(levels[0], top, step, true);
    sumLevels(levels[order - 1], means);
    predicted.setSum(elements, step, means);
    equations.derivative(predicted, this.trial[0].phi);
    differenceIntoTwins(levels[0], top);
    corrected.setSum(predicted, step * levels[order].g, this.trial[order].phi);
    this.error = this.errorAt(order);
  }

  /** Whether the last step left enough differences to judge the next order up. */
  private canRise(): boolean {
    return this.order < MAX_ORDER && this.order <= this.lastOrder;
  }

  /** The squared error of the step being tried, were it of this order, over the squared tolerance. */
  private errorAt(order: number): number {
    const size = this.step * (this.levels[order].g - this.levels[order - 1].g);
    return (
      size * size * this.trial[order].phi.squaredSize(this.equations.errorWeights) * this.inverseTolerance2
    );
  }

  private accept(): void {
    const { levels, trial, elements, corrected, equations, lastOrder } = this;
    this.lastStep = corrected.anomalyRad - elements.anomalyRad;
    // Only tau's rate depends strongly on an element, and that part can be evaluated again with no forces.
    const change = equations.keplerRateS(corrected.omega) - equations.keplerRateS(this.predicted.omega);
    corrected.tau += this.lastStep * levels[lastOrder].g * change;
    for (let level: Level | null = trial[lastOrder]; level !== null; level = level.below)
      level.phi.tau += change;
    this.levels = trial;
    this.trial = levels;
    this.elements = corrected;
    this.corrected = elements;
  }

  private planNextStep(): void {
    const { order, error } = this;
    const canRise = this.canRise();
    const paceRatio = this.equations.pace / this.pace;
    this.pace = this.equations.pace;
    this.lastOrder = order;
    if (this.starting && error < 1e-4) {
      this.order = Math.min(order + 1, STARTING_ORDER);
      this.step *= 2;
      return;
    }
    this.starting = false;
    // The estimates swing through zero from step to step, so the order falls only on strong or lasting
    // evidence. It lasts where stability limits the step, as in a fall through dense air.
    const lowerError = order > 1 ? this.errorAt(order - 1) : Infinity;
    this.doubts = lowerError < error ? this.doubts + 1 : 0;
    if (lowerError < error / 100 || this.doubts > 3) this.order--;
    else if (canRise && this.errorAt(order + 1) < error) this.order++;
    // The 32nd root: a gentle control, since the error depends on the last dozen steps and not on one.
    const factor = Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(TARGET_ERROR / error)))));
    this.step *= Math.min(factor, MAX_GROWTH) * paceRatio;
  }
}
