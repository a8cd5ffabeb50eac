export type Vec3 = readonly [number, number, number];
/** A matrix as three rows. */
export type Mat3 = readonly [Vec3, Vec3, Vec3];

/** A position and a velocity. The holder's name says in which frame. */
export interface State {
  readonly positionKm: Vec3;
  readonly velocityKmS: Vec3;
}

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const unit = (a: Vec3): Vec3 => scale(a, 1 / norm(a));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export const IDENTITY: Mat3 = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const apply = (m: Mat3, a: Vec3): Vec3 => [dot(m[0], a), dot(m[1], a), dot(m[2], a)];

export function transpose(m: Mat3): Mat3 {
  return [
    [m[0][0], m[1][0], m[2][0]],
    [m[0][1], m[1][1], m[2][1]],
    [m[0][2], m[1][2], m[2][2]],
  ];
}

/** A row vector times a matrix. */
export function times(row: Vec3, m: Mat3): Vec3 {
  const x = row[0];
  const y = row[1];
  const z = row[2];
  return [
    x * m[0][0] + y * m[1][0] + z * m[2][0],
    x * m[0][1] + y * m[1][1] + z * m[2][1],
    x * m[0][2] + y * m[1][2] + z * m[2][2],
  ];
}

/** The product of the matrices, so the last acts first. */
export function compose(first: Mat3, ...rest: Mat3[]): Mat3 {
  let product = first;
  for (const m of rest) product = [times(product[0], m), times(product[1], m), times(product[2], m)];
  return product;
}

/** Turns the axes, not the vector, anticlockwise about one of them. */
export function rotation(axis: "x" | "y" | "z", angleRad: number): Mat3 {
  const c = Math.cos(angleRad);
  const s = Math.sin(angleRad);
  // prettier-ignore
  switch (axis) {
    case "x": return [[1, 0, 0], [0, c, s], [0, -s, c]];
    case "y": return [[c, 0, -s], [0, 1, 0], [s, 0, c]];
    case "z": return [[c, s, 0], [-s, c, 0], [0, 0, 1]];
  }
}

export function rotateState(m: Mat3, state: State): State {
  return { positionKm: apply(m, state.positionKm), velocityKmS: apply(m, state.velocityKmS) };
}

/** The state with no radial velocity, as at a perigee. */
export function levelled({ positionKm, velocityKmS }: State): State {
  const up = unit(positionKm);
  return { positionKm, velocityKmS: subtract(velocityKmS, scale(up, dot(up, velocityKmS))) };
}

/** Brings an angle into [-180, 180). */
export function wrapDeg(angleDeg: number): number {
  return angleDeg - 360 * Math.floor((angleDeg + 180) / 360);
}
