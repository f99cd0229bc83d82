// Rings, bridges and lattices: nodes spread over the plane, joined by straight wires.
import type { Element } from "../api";
import { direction, distance, distanceToLine, normal, plus, step, times, type Point } from "../geometry";
import { sum } from "../numbers";
import { graphOf, type Edge, type Graph } from "./graph";
import { shapesOf } from "./shapes";
import { middleOf, type Branch, type Layout } from "./wiring";

/** The lengths to try for a typical wire. The first that leaves everything clear is taken. */
const wireLengths = [88, 100, 115, 135, 160, 200];

/** Parallel elements run in lanes this far apart, and fork this far from their nodes. */
const lanes = { gap: 62, fork: 20 };

/** The least distances that keep things from touching. */
const clearances = { symbolToWire: 25, symbolToSymbol: 45, symbolToCorner: 21, nodeToWire: 18 };

/** Where along its wire a symbol may go: the middle, or to one side if another wire crosses there. */
const symbolPlaces = [0.5, 0.26, 0.74, 0.36, 0.64];

/** A crossing is as bad as a drawing that is larger by this share. */
const crossingCost = 0.15;

/** A later shape must cost less than this share of the best so far, so that rounding cannot choose between equals. */
const worthChanging = 0.99;

/** Wires that share a node give a product of zero but for rounding, and do not cross. */
const crossingNoise = 1e-9;

function crossings(points: Point[], edges: Edge[]): number {
  const side = (edge: Edge, node: number) => {
    const [ax, ay] = points[edge.from]!;
    const [bx, by] = points[edge.to]!;
    const [x, y] = points[node]!;
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
  };
  const splits = (edge: Edge, other: Edge) => side(edge, other.from) * side(edge, other.to) < -crossingNoise;
  const crossedBy = (edge: Edge) => edges.filter((other) => splits(edge, other) && splits(other, edge)).length;
  return sum(edges.map(crossedBy)) / 2;
}

const joins = (edge: Edge, node: number) => edge.from === node || edge.to === node;

/** A straight wire, or one that steps aside into a lane if other elements join the same nodes. */
function wireOf(edge: Edge, points: Point[], edges: Edge[]): Point[] {
  const from = points[edge.from]!;
  const to = points[edge.to]!;
  const twins = edges.filter((other) => joins(other, edge.from) && joins(other, edge.to));
  if (twins.length === 1) return [from, to];

  // Twins may point either way, so lanes are counted as seen from the lower-numbered node.
  const along = direction(from, to);
  const across = normal(edge.from < edge.to ? along : direction(to, from));
  const lane = twins.indexOf(edge) - (twins.length - 1) / 2;
  const aside = times(across, lanes.gap * lane);
  const near = step(from, along, lanes.fork);
  const far = step(to, along, -lanes.fork);
  return [from, near, plus(near, aside), plus(far, aside), far, to];
}

/** A place on a wire that is clear of the other wires, and of the symbols placed so far. */
function symbolPlace(wire: Point[], wires: Point[][], placed: Branch[]): Point | undefined {
  const [from, to] = middleOf(wire);
  const isClear = (spot: Point) =>
    Math.min(distance(spot, from), distance(spot, to)) > clearances.symbolToCorner &&
    wires.every((other) => other === wire || distanceToLine(spot, other) > clearances.symbolToWire) &&
    placed.every((other) => distance(spot, other.at) > clearances.symbolToSymbol);
  return symbolPlaces.map((share) => step(from, direction(from, to), share * distance(from, to))).find(isClear);
}

/** The branches between these points, or null if a symbol or node would touch another's wire. */
function branchesOf(points: Point[], edges: Edge[]): Branch[] | null {
  const wires = edges.map((edge) => wireOf(edge, points, edges));
  const branches: Branch[] = [];
  for (const [i, edge] of edges.entries()) {
    const wire = wires[i]!;
    const at = symbolPlace(wire, wires, branches);
    const grazes = (point: Point, node: number) =>
      !joins(edge, node) && distanceToLine(point, wire) < clearances.nodeToWire;
    if (!at || points.some(grazes)) return null;
    branches.push({ element: edge.element, wire, at, along: direction(...middleOf(wire)) });
  }
  return branches;
}

/** A shape at the smallest size that is clear, if any is. */
function smallestClear(shape: Point[], { nodes, edges }: Graph): Layout | null {
  const lengths = edges.map(({ from, to }) => distance(shape[from]!, shape[to]!)).sort((a, b) => a - b);
  const median = lengths[Math.floor(lengths.length / 2)]!;
  for (const length of wireLengths) {
    const points = shape.map((point) => times(point, length / median));
    const branches = branchesOf(points, edges);
    if (!branches) continue;
    const joints = nodes.map((node, i) => ({ ...node, at: points[i]!, dots: node.ground ? [] : [points[i]!] }));
    return { branches, joints, rails: [] };
  }
  return null;
}

const diameter = ({ joints }: Layout) => Math.max(...joints.flatMap((a) => joints.map((b) => distance(a.at, b.at))));

/** The clearest of several arrangements, or null if none is clear. */
export function spread(elements: Element[]): Layout | null {
  const graph = graphOf(elements);
  let best: Layout | null = null;
  let leastCost = Infinity;
  for (const shape of shapesOf(graph)) {
    const layout = smallestClear(shape, graph);
    if (!layout) continue;
    const cost = diameter(layout) * (1 + crossingCost * crossings(shape, graph.edges));
    if (cost < worthChanging * leastCost) {
      best = layout;
      leastCost = cost;
    }
  }
  return best;
}
