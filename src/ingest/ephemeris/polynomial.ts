import { Matrix, QrDecomposition } from "ml-matrix";

/** Least-squares polynomials through values, and perhaps rates, at fixed times. */
export class PolynomialFit {
  private readonly decomposition: QrDecomposition;
  private readonly scaleS: number;
  /** Rates are weighed as the change that they make over a step. */
  private readonly stepS: number;

  constructor(
    timesS: readonly number[],
    withRates: boolean,
    readonly degree: number,
  ) {
    const spanS = timesS[timesS.length - 1] - timesS[0];
    this.scaleS = spanS / 2;
    this.stepS = spanS / timesS.length;
    const design = new Matrix(timesS.length * (withRates ? 2 : 1), degree + 1);
    timesS.forEach((timeS, row) => {
      for (let k = 0, power = 1, lower = 0; k <= degree; k++, lower = power, power *= timeS / this.scaleS) {
        design.set(row, k, power);
        if (withRates) design.set(timesS.length + row, k, (k * lower * this.stepS) / this.scaleS);
      }
    });
    this.decomposition = new QrDecomposition(design);
  }

  /** Returns the polynomial as a function giving its value and first two derivatives. */
  through(values: readonly number[], rates: readonly number[]): (timeS: number) => [number, number, number] {
    const data = Matrix.columnVector(values.concat(rates.map((rate) => rate * this.stepS)));
    const coefficients = this.decomposition.solve(data).getColumn(0);
    return (timeS) => {
      const x = timeS / this.scaleS;
      let value = 0;
      let slope = 0;
      let curvature = 0;
      for (let k = this.degree; k >= 0; k--) {
        curvature = curvature * x + 2 * slope;
        slope = slope * x + value;
        value = value * x + coefficients[k];
      }
      return [value, slope / this.scaleS, curvature / this.scaleS ** 2];
    };
  }
}
