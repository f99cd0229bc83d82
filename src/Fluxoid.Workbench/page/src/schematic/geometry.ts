import type { Element } from "../api";

export type Point = readonly [number, number];

/** An element's wire, from its first node to its second, with its symbol at `at` pointing along `along`. */
export interface Branch {
  element: Element;
  wire: Point[];
  at: Point;
  along: Point;
}

/** A node's name goes at one place, and its dots wherever three wires meet. */
export interface Joint {
  name: string;
  at: Point;
  dots: Point[];
  ground?: boolean;
}
export interface Layout {
  branches: Branch[];
  joints: Joint[];
  rails: [Point, Point][];
}

export const plus = (a: Point, b: Point, times = 1): Point => [a[0] + times * b[0], a[1] + times * b[1]];
export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const direction = (from: Point, to: Point) => plus([0, 0], plus(to, from, -1), 1 / (distance(from, to) || 1));
export const normal = ([x, y]: Point): Point => [y, -x];

export function distanceToSegment(point: Point, from: Point, to: Point): number {
  const x = point[0] - from[0],
    y = point[1] - from[1],
    dx = to[0] - from[0],
    dy = to[1] - from[1];
  const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
  return Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
}

export const nodesOf = (elements: Element[]) => [...new Set(elements.flatMap((element) => [element.from, element.to]))];
export const isGround = (node: string) => /^(gnd|ground|0)$/i.test(node);

/** An upright branch between two heights. */
export function upright(element: Element, x: number, from: number, to: number, middle = (from + to) / 2): Branch {
  return {
    element,
    wire: [
      [x, from],
      [x, to],
    ],
    at: [x, middle],
    along: [0, Math.sign(to - from)],
  };
}

/** Joins the ends of upright branches by a level rail for each node. */
export function railed(branches: Branch[]): Layout {
  const ends = new Map<string, Point[]>(),
    layout: Layout = { branches, joints: [], rails: [] };
  for (const { element, wire } of branches) {
    for (const [node, end] of [
      [element.from, wire[0]!],
      [element.to, wire.at(-1)!],
    ] as const)
      ends.set(node, [...(ends.get(node) ?? []), end]);
  }
  for (const [name, points] of ends) {
    points.sort((a, b) => a[0] - b[0]);
    layout.rails.push([points[0]!, points.at(-1)!]);
    layout.joints.push({
      name,
      at: points[0]!,
      dots: points.length > 2 ? points.slice(1, -1) : points[0]![0] === points.at(-1)![0] ? [points[0]!] : [],
    });
  }
  return layout;
}
