// Points and vectors in the plane of the screen, where y runs down.

export type Point = readonly [x: number, y: number];
export type Segment = readonly [from: Point, to: Point];

export const plus = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const times = ([x, y]: Point, factor: number): Point => [factor * x, factor * y];
export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const normal = ([x, y]: Point): Point => [y, -x];
export const angleOf = ([x, y]: Point) => Math.atan2(y, x);

/** The point that is reached by going a multiple of a vector. */
export const step = (from: Point, way: Point, far: number): Point => [from[0] + far * way[0], from[1] + far * way[1]];

/** The unit vector from one point to another, or zero if they are the same. */
export const direction = (from: Point, to: Point) => times(minus(to, from), 1 / (distance(from, to) || 1));

export const segmentsOf = (line: readonly Point[]) => line.slice(1).map((to, i): Segment => [line[i]!, to]);

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  // In plain numbers, as this runs for every point of every plot.
  const x = point[0] - from[0];
  const y = point[1] - from[1];
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const projection = (x * dx + y * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, projection));
  return Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
}

export function distanceToLine(point: Point, line: readonly Point[]): number {
  return Math.min(...segmentsOf(line).map(([from, to]) => distanceToSegment(point, from, to)));
}
