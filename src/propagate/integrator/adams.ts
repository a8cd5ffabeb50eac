// A variable-step Adams method: Hairer, Norsett and Wanner, Solving Ordinary Differential
// Equations I, sections III.5 and III.7. It predicts, evaluates and corrects, once each. That is stable at
// long steps only for weakly coupled equations, which those of orbital elements are.
import { differenceIntoTwins, setWeights, sumLevels, twinTables, type Level } from "./divided-differences.js";
import { ElementVector } from "./element-vector.js";
import type { KsElements } from "./ks-elements.js";

// Squared, as the errors are. They lie far apart, since a rejection breaks the rhythm of the steps.
const TARGET_ERROR = 0.13 ** 2;
const REJECTED_ERROR = 3 ** 2;
/** Error control changes a step by a factor of (1 + GAIN) / (1 - GAIN) at most. */
const GAIN = 0.18;
/** While the step doubles, a higher order would magnify rounding errors a millionfold and spoil the partials. */
const STARTING_ORDER = 3;
/** Beyond this order the single evaluation makes the method unstable at useful steps. */
const MAX_ORDER = 12;

/** The order that is quickest for a tolerance: 9 at 1e-11. Holding it steady lets the local errors cancel. */
const orderFor = (tolerance: number): number =>
  Math.max(STARTING_ORDER, Math.min(MAX_ORDER, Math.round(3.4 - Math.log10(tolerance) / 2)));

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
  private corrected = new ElementVector();
  private readonly inverseTolerance2: number = NaN;
  private readonly usualOrder: number;
  private starting = true;
  /** For how many steps running the differences have grown with their level. */
  private doubts = 0;
  private stepSize = NaN;
  /** The squared error of the step being tried, over the squared tolerance. */
  private error = NaN;

  constructor(
    private readonly equations: KsElements,
    direction: 1 | -1,
    tolerance: number,
  ) {
    [this.levels, this.trial] = twinTables(MAX_ORDER + 1);
    this.elements = equations.initial;
    this.inverseTolerance2 = 1 / tolerance ** 2;
    this.usualOrder = orderFor(tolerance) | 0;
    // The first step is of order 1, so its error goes as its square.
    this.step = direction * Math.sqrt(tolerance);
    equations.derivative(this.elements, this.levels[0].phi);
    this.stepSize = equations.stepSize.value;
  }

  /** Takes one step. Returns false if no step, however short, has an acceptable error. */
  advance(): boolean {
    for (let failures = 0; failures < 40; failures++) {
      this.attempt();
      if (this.error <= REJECTED_ERROR) {
        this.accept();
        this.planNextStep();
        return true;
      }
      this.starting = false;
      this.step *= failures === 0 && this.error < 100 * REJECTED_ERROR ? 0.7 : 0.4;
      if (failures > 0) this.order = Math.max(1, this.order - 2);
    }
    return false;
  }

  /** Takes the step that `step` and `order` name, whatever its error, and leaves them as they are. */
  advanceUnchecked(): void {
    this.attempt();
    this.stepSize = this.equations.stepSize.value;
    this.starting = false;
    this.accept();
  }

  /** Fills in the elements at their own anomaly, which lies within the last step. A lower order is quicker. */
  interpolate(into: ElementVector, order = this.lastOrder): void {
    const top = this.levels[Math.min(order, this.lastOrder)];
    setWeights(this.levels[0], top, this.elements, into, false);
    sumLevels(top, this.elements, into);
  }

  /** Adds a constant to tau's rate at every past point, so that a small jump in omega needs no restart. */
  shiftTauRate(change: number): void {
    this.levels[0].phi.tau += change;
  }

  private attempt(): void {
    const { levels, trial, order, elements, predicted, corrected, equations } = this;
    corrected.anomalyRad = predicted.anomalyRad = elements.anomalyRad + this.step;
    // The step that the sum really takes, once rounded.
    const step = predicted.anomalyRad - elements.anomalyRad;
    const top = levels[order];
    const below = levels[order - 1];
    setWeights(levels[0], top, elements, predicted, true);
    sumLevels(below, elements, predicted);
    const rates = trial[0].phi;
    equations.derivative(predicted, rates);
    // Only tau's rate depends strongly on an element, and that part can be taken at the corrected omega.
    rates.tau += equations.tauRatePerOmega * step * top.g * (rates.omega - top.omegaRate);
    differenceIntoTwins(levels[0], top);
    const { phi } = top.twin;
    const size = step * (top.g - below.g);
    this.error = size * size * this.inverseTolerance2 * phi.squaredSize(equations.errorWeights);
    corrected.setSum(predicted, step * top.g, phi);
  }

  private accept(): void {
    const { levels, trial, elements, corrected, order } = this;
    this.lastStep = corrected.anomalyRad - elements.anomalyRad;
    this.lastOrder = order;
    this.levels = trial;
    this.trial = levels;
    this.elements = corrected;
    this.corrected = elements;
  }

  /** Differences that go on growing with their level show instability, as in a fall through a dense atmosphere. */
  private differencesGrow(): boolean {
    const top = this.levels[this.order].phi;
    const below = this.levels[this.order - 1].phi;
    const weights = this.equations.errorWeights;
    // Omega is the quick test, but it is not enough: with no work done, its rate is all rounding.
    return (
      Math.abs(top.omega) > Math.abs(below.omega) && top.squaredSize(weights) > below.squaredSize(weights)
    );
  }

  private planNextStep(): void {
    const { order, error } = this;
    const stepSize = this.equations.stepSize.value;
    const sizeRatio = stepSize / this.stepSize;
    this.stepSize = stepSize;
    this.starting &&= error < 1e-4;
    const isGrowing = this.differencesGrow();
    this.doubts = isGrowing ? this.doubts + 1 : 0;
    if (this.doubts > 3) {
      this.order = Math.max(2, order - 1);
      this.doubts = 0;
    } else if (order < (this.starting ? STARTING_ORDER : this.usualOrder) && !isGrowing) {
      this.order++;
    }
    // A gentle control, since the error depends on the last dozen steps and not on one.
    const excess = Math.sqrt(Math.sqrt(error * (1 / TARGET_ERROR)));
    const factor = (1 + GAIN + (1 - GAIN) * excess) / (1 - GAIN + (1 + GAIN) * excess);
    this.step *= this.starting ? 2 : factor * sizeRatio;
  }
}
