// Points and vectors in the plane of the screen, where y runs down.

export type Point = readonly [x: number, y: number];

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
