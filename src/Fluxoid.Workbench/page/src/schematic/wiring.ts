// What every layout gives. Lengths in this folder are pixels at the drawing's natural size.
import type { Element } from "../api";
import type { Point, Segment } from "../geometry";

/**
 * An element's wire, from its first node to its second, with its symbol at `at` pointing along `along`. The wire has
 * an even number of points, and the symbol lies between the middle two.
 */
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
  rails: Segment[];
}

/** The straight stretch of a wire that holds the symbol. */
export const middleOf = (wire: Point[]): Segment => [wire[wire.length / 2 - 1]!, wire[wire.length / 2]!];

/** A column, and the heights of the first node, the second and the symbol, which is half way unless given. */
interface Upright {
  x: number;
  from: number;
  to: number;
  symbol?: number;
}

export function upright(element: Element, { x, from, to, symbol = (from + to) / 2 }: Upright): Branch {
  return {
    element,
    wire: [
      [x, from],
      [x, to],
    ],
    at: [x, symbol],
    along: [0, Math.sign(to - from)],
  };
}

/** The dots among a rail's wire ends, given left to right. A corner needs none; a node in a straight wire does. */
function dotsOn(ends: Point[]): Point[] {
  if (ends.length > 2) return ends.slice(1, -1);
  const left = ends[0]!;
  const right = ends.at(-1)!;
  return left[0] === right[0] ? [left] : [];
}

/** Joins the ends of upright branches by a level rail for each node. */
export function railed(branches: Branch[]): Layout {
  const endsByNode = new Map<string, Point[]>();
  const addEnd = (node: string, end: Point) => endsByNode.set(node, [...(endsByNode.get(node) ?? []), end]);
  for (const { element, wire } of branches) {
    addEnd(element.from, wire[0]!);
    addEnd(element.to, wire.at(-1)!);
  }

  const layout: Layout = { branches, joints: [], rails: [] };
  for (const [name, ends] of endsByNode) {
    ends.sort((a, b) => a[0] - b[0]);
    layout.rails.push([ends[0]!, ends.at(-1)!]);
    layout.joints.push({ name, at: ends[0]!, dots: dotsOn(ends) });
  }
  return layout;
}
