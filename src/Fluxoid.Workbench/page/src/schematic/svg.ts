// Geometry as the text of SVG attributes.
import { angleOf, type Point } from "../geometry";

export const coordinates = (point: Point) => point.join(" ");
export const polyline = (points: readonly Point[]) => `M${points.map(coordinates).join("L")}`;

/** The transform that puts the origin at a point, with x pointing along a vector. */
export function placedAt(at: Point, along: Point): string {
  const degrees = (angleOf(along) * 180) / Math.PI;
  return `translate(${coordinates(at)}) rotate(${degrees})`;
}
