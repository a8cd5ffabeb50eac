// Vectors and symmetric matrices of any size, as flat arrays, for the filter.
// V8 stores a list in one of several ways, by how it was made, and compiles its code again at
// each way that it meets. These are all stored alike.

const blanks: number[][] = [];

/** Copying is much quicker than filling, and -0 makes V8 store the list as doubles from the first. */
export const zeros = (count: number): number[] =>
  (blanks[count] ??= Array.from({ length: count }, () => -0)).slice();

/** A copy of a list that was made in some other way. */
export function doubles(values: readonly number[]): number[] {
  const copy = zeros(values.length);
  for (let k = 0; k < copy.length; k++) copy[k] = values[k];
  return copy;
}

/** In place of `map` and `Array.from`. */
export function tabulated(count: number, valueAt: (k: number) => number): number[] {
  const list = zeros(count);
  for (let k = 0; k < count; k++) list[k] = valueAt(k);
  return list;
}

/** In place of `with`, whose result holds each number in a box of its own, and makes V8 box the lists that it meets too. */
export function replaced(values: readonly number[], place: number, value: number): number[] {
  const copy = doubles(values);
  copy[place] = value;
  return copy;
}

/** All zeros but at one place. */
export function basisVector(count: number, place: number, value = 1): number[] {
  const list = zeros(count);
  list[place] = value;
  return list;
}

/** a + factor b. */
export function plus(a: readonly number[], factor: number, b: readonly number[]): number[] {
  const total = zeros(a.length);
  for (let k = 0; k < total.length; k++) total[k] = a[k] + factor * b[k];
  return total;
}

export function innerProduct(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** A symmetric matrix, given row by row, times a vector that may be mostly zeros. */
export function symmetricTimes(matrix: readonly number[], vector: readonly number[]): number[] {
  const size = vector.length;
  const product = zeros(size);
  // Two rows at a time, which writes the product half as often.
  for (let j = 0; j < size; j++) {
    const first = vector[j];
    if (first === 0) continue;
    const above = j * size;
    while (++j < size && vector[j] === 0);
    const second = j < size ? vector[j] : 0;
    const below = j < size ? j * size : above;
    for (let i = 0; i < size; i++)
      product[i] = product[i] + first * matrix[above + i] + second * matrix[below + i];
  }
  return product;
}

/** h' P h, likewise. */
export function quadraticForm(matrix: readonly number[], vector: readonly number[]): number {
  const size = vector.length;
  let total = 0;
  for (let j = 0; j < size; j++) {
    if (vector[j] === 0) continue;
    let part = (matrix[j * size + j] * vector[j]) / 2;
    for (let i = 0; i < j; i++) part += matrix[j * size + i] * vector[i];
    total += 2 * vector[j] * part;
  }
  return total;
}

/** Copies a matrix's lower triangle over its upper one, in place, as far as so many rows. */
export function mirrored(matrix: number[], size: number, rows = size): number[] {
  for (let i = 1; i < rows; i++) for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j];
  return matrix;
}
