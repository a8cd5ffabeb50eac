// Lines and bands as SVG paths whose size is bounded by the figure's width, not by the data.
import { groupBy, largest, smallest } from "../../astro/statistics.js";
import { px } from "./svg.js";

/** A place in the figure, in pixels. */
export interface Place {
  readonly x: number;
  readonly y: number;
}

/** Up to this many, every place is drawn. */
const FEW = 1200;

export const pathThrough = (places: readonly Place[]): string =>
  places.map(({ x, y }) => `${px(x)} ${px(y)}`).join("L");

const columnsOf = <T extends Place>(places: readonly T[]): T[][] => [
  ...groupBy(places, ({ x }) => Math.floor(x)).values(),
];

/** The highest and lowest places in each column of pixels, which draw the same line as all of them. */
export function thinLine<T extends Place>(places: readonly T[]): readonly T[] {
  if (places.length <= FEW) return places;
  return columnsOf(places).flatMap((column) => {
    const heights = column.map(({ y }) => y);
    const ends = new Set([smallest, largest].map((extreme) => heights.indexOf(extreme(heights))));
    return column.filter((_, k) => ends.has(k));
  });
}

/** One mark from each square of that size: the others would lie under it. */
export function thinMarks<T extends Place>(places: readonly T[], sizePx: number): readonly T[] {
  if (places.length <= FEW) return places;
  const squares = groupBy(places, ({ x, y }) => 1e4 * Math.floor(x / sizePx) + Math.floor(y / sizePx));
  return Array.from(squares.values(), ([first]) => first);
}

/** A band's edge, at its outermost in each column of pixels. */
export function thinEdge(
  places: readonly Place[],
  outermost: (values: number[]) => number,
): readonly Place[] {
  if (places.length <= FEW) return places;
  return columnsOf(places).map((column) => ({ x: column[0].x, y: outermost(column.map(({ y }) => y)) }));
}

/** A line held between two heights. It bends where it meets them, so that its slopes stay true. */
export function heldBetween(places: readonly Place[], top: number, bottom: number): Place[] {
  return places.flatMap((to, k) => {
    const from = places[Math.max(0, k - 1)];
    const crossings = (from.y < to.y ? [top, bottom] : [bottom, top])
      .filter((y) => (from.y - y) * (to.y - y) < 0)
      .map((y) => ({ x: from.x + ((to.x - from.x) * (y - from.y)) / (to.y - from.y), y }));
    return [...crossings, { x: to.x, y: Math.max(top, Math.min(bottom, to.y)) }];
  });
}
