import { distanceToSegment, type Point } from "../geometry";

/** The point between two others that lies farthest from their chord, if any is beyond the tolerance. */
function farthest(points: Point[], from: number, to: number, tolerance: number): number | null {
  let found = null;
  let largest = tolerance;
  for (let i = from + 1; i < to; i++) {
    const off = distanceToSegment(points[i]!, points[from]!, points[to]!);
    if (off > largest) {
      found = i;
      largest = off;
    }
  }
  return found;
}

/**
 * Douglas and Peucker's thinning: drops the points that move a line by less than the tolerance. Stroking them is most
 * of a repaint.
 */
export function simplify(points: Point[], tolerance: number): Point[] {
  const kept = points.slice(0, 1);

  // The points that are known to stay but are not yet reached, the nearest last.
  const ahead = points.length > 1 ? [points.length - 1] : [];
  let reached = 0;
  while (ahead.length > 0) {
    const corner = farthest(points, reached, ahead.at(-1)!, tolerance);
    if (corner !== null) {
      ahead.push(corner);
    } else {
      reached = ahead.pop()!;
      kept.push(points[reached]!);
    }
  }
  return kept;
}
