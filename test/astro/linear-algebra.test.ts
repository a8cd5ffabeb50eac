import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { quadraticForm, symmetricTimes } from "../../src/astro/linear-algebra.js";

const entry = fc.double({ min: -10, max: 10, noNaN: true });
const listOf = (values, count) => fc.array(values, { minLength: count, maxLength: count });
const problem = fc
  .integer({ min: 1, max: 9 })
  .chain((size) =>
    fc.tuple(listOf(listOf(entry, size), size), listOf(fc.oneof(fc.constant(0), entry), size)),
  );

test("the products that pass over a vector's zeros agree with ml-matrix, wherever the zeros lie", () => {
  fc.assert(
    fc.property(problem, ([rows, vector]) => {
      const matrix = Matrix.add(rows, new Matrix(rows).transpose());
      const image = matrix.mmul(Matrix.columnVector(vector));
      expect(symmetricTimes(matrix.to1DArray(), vector)).toEqual(
        image.to1DArray().map((value) => expect.closeTo(value, 9)),
      );
      expect(quadraticForm(matrix.to1DArray(), vector)).toBeCloseTo(
        image.dot(Matrix.columnVector(vector)),
        8,
      );
    }),
  );
});
