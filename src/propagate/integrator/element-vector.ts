/**
 * The ten KS elements (ks-elements.ts), or their rates or differences. They are named fields and not an array
 * because V8 checks every index into an array, which here would cost more than the arithmetic.
 */
export class ElementVector {
  // -0 and not 0, so that V8 stores each as a double from the first and keeps its compiled code.
  alpha0 = -0;
  alpha1 = -0;
  alpha2 = -0;
  alpha3 = -0;
  beta0 = -0;
  beta1 = -0;
  beta2 = -0;
  beta3 = -0;
  omega = -0;
  tau = -0;
  /** For the elements themselves: the anomaly that they are at. */
  anomalyRad = -0;

  /** Sets this to a + factor b. */
  setSum(a: ElementVector, factor: number, b: ElementVector): void {
    this.alpha0 = a.alpha0 + factor * b.alpha0;
    this.alpha1 = a.alpha1 + factor * b.alpha1;
    this.alpha2 = a.alpha2 + factor * b.alpha2;
    this.alpha3 = a.alpha3 + factor * b.alpha3;
    this.beta0 = a.beta0 + factor * b.beta0;
    this.beta1 = a.beta1 + factor * b.beta1;
    this.beta2 = a.beta2 + factor * b.beta2;
    this.beta3 = a.beta3 + factor * b.beta3;
    this.omega = a.omega + factor * b.omega;
    this.tau = a.tau + factor * b.tau;
  }

  /** The sum of squares, weighted by `alpha0` for all of alpha and beta, and by `omega` and `tau`. */
  squaredSize(weights: ElementVector): number {
    const { alpha0, alpha1, alpha2, alpha3, beta0, beta1, beta2, beta3, omega, tau } = this;
    const alphas = alpha0 * alpha0 + alpha1 * alpha1 + alpha2 * alpha2 + alpha3 * alpha3;
    const betas = beta0 * beta0 + beta1 * beta1 + beta2 * beta2 + beta3 * beta3;
    return weights.alpha0 * (alphas + betas) + weights.omega * omega * omega + weights.tau * tau * tau;
  }
}
