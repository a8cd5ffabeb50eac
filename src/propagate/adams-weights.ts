// An Adams weight is the integral of a Newton basis polynomial: a product of linear factors. Seven-point
// Gauss-Legendre quadrature gives it exactly up to degree 13, and keeps the whole loop in registers.

/** Nodes as offsets from the middle of [0, 1], with their weights (Abramowitz and Stegun, table 25.4). */
const NODE_1 = 0.4058451513773972 / 2;
const NODE_2 = 0.7415311855993945 / 2;
const NODE_3 = 0.9491079123427585 / 2;
const WEIGHT_0 = 0.4179591836734694 / 2;
const WEIGHT_1 = 0.3818300505051189 / 2;
const WEIGHT_2 = 0.2797053914892767 / 2;
const WEIGHT_3 = 0.1294849661688697 / 2;

/** Sets g[j] to the mean over a unit interval of the product of factors 1 to j, each given by its middle value and slope. */
export function integrateProducts(
  middles: Float64Array,
  slopes: Float64Array,
  last: number,
  g: Float64Array,
): void {
  let centre = WEIGHT_0;
  let above1 = WEIGHT_1;
  let below1 = WEIGHT_1;
  let above2 = WEIGHT_2;
  let below2 = WEIGHT_2;
  let above3 = WEIGHT_3;
  let below3 = WEIGHT_3;
  g[0] = 1;
  for (let j = 1; j <= last; j++) {
    const middle = middles[j];
    const slope = slopes[j];
    centre *= middle;
    above1 *= middle + slope * NODE_1;
    below1 *= middle - slope * NODE_1;
    above2 *= middle + slope * NODE_2;
    below2 *= middle - slope * NODE_2;
    above3 *= middle + slope * NODE_3;
    below3 *= middle - slope * NODE_3;
    g[j] = centre + (above1 + below1) + (above2 + below2 + (above3 + below3));
  }
}
