import { distanceToSegment, type Point } from "../schematic/geometry";

/** Douglas and Peucker's thinning: drops the points that move a line by less than the tolerance. Stroking them is most of a repaint. */
export function simplify(points: Point[], tolerance: number): Point[] {
  const kept = points.slice(0, 1),
    ends = points.length > 1 ? [points.length - 1] : [];
  for (let from = 0, to; (to = ends.at(-1)) !== undefined;) {
    let worst = 0,
      error = tolerance;
    for (let i = from + 1; i < to; i++) {
      const off = distanceToSegment(points[i]!, points[from]!, points[to]!);
      if (off > error) [worst, error] = [i, off];
    }
    if (worst > 0) ends.push(worst);
    else kept.push(points[(from = ends.pop()!)]!);
  }
  return kept;
}
