// Places for a graph's nodes, in units of an ordinary wire's length.
import { angleOf, direction, minus, step, times, type Point } from "../geometry";
import { mean, span, sum } from "../numbers";
import type { Edge, Graph } from "./graph";

/** Graphs of the size that is spread settle well within this. */
const relaxingRounds = 200;

/** Angles from one node to the next, unrelated to a full turn, that scramble a ring to give other starts. */
const scrambles = [2.4, 1.1, 0.7, 1.9, 2.9, 0.3];

/** About 2π, so that neighbours on a ring start one wire apart. */
const nodesPerRadius = 6;

/** How a turn of the drawing is judged. The unit is one wire that is level or upright. */
const merits = {
  /** A high even power of a cosine, so that a wire scores only within some 5° of an axis. */
  sharpness: 40,
  /** The cost of each wire's length of height. */
  height: 0.3,
  /** Breaks ties: the cost of the first node lying half way up, from where no flip takes it to the top. */
  firstNodeCentred: 0.01,
  /** A smaller gain is rounding, and the earlier turn stays. */
  leastGain: 1e-3,
};

/** Distances from the middle that are too small to count: for judging a turn, and for flipping. */
const offCentre = { toJudge: 1e-2, toFlip: 1e-3 };

/** The length of the shortest way between each two nodes, by Floyd and Warshall. Separate pieces go just beyond. */
function wireDistances({ nodes, edges }: Graph): number[][] {
  const apart = nodes.map((_, i) => nodes.map((_, j): number => (i === j ? 0 : Infinity)));
  for (const { from, to, length } of edges) {
    apart[from]![to] = length;
    apart[to]![from] = length;
  }
  for (const [via, fromVia] of apart.entries()) {
    for (const row of apart) {
      for (const [to, known] of row.entries()) row[to] = Math.min(known, row[via]! + fromVia[to]!);
    }
  }
  const unjoined = 1 + Math.max(...apart.flat().filter(Number.isFinite));
  return apart.map((row) => row.map((known) => Math.min(known, unjoined)));
}

/** The mean of the places where each other node would have this one, weighted by 1 / distance². */
function bestPlace(node: number, points: Point[], wanted: number[]): Point {
  let weighted: Point = [0, 0];
  let weights = 0;
  points.forEach((other, j) => {
    if (j === node) return;
    const weight = wanted[j]! ** -2;
    const wished = step(other, direction(other, points[node]!), wanted[j]!);
    weighted = step(weighted, wished, weight);
    weights += weight;
  });
  return times(weighted, 1 / weights);
}

/** Stress majorization: moves the points until their distances match those along the wires. */
function relax(start: Point[], apart: number[][]): Point[] {
  const points = [...start];
  for (let round = 0; round < relaxingRounds; round++) {
    for (const [node, wanted] of apart.entries()) points[node] = bestPlace(node, points, wanted);
  }
  return points;
}

function turned(points: Point[], angle: number): Point[] {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return points.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);
}

function meritOfTurn(angle: number, points: Point[], wireAngles: number[]): number {
  const alignment = sum(wireAngles.map((wire) => Math.cos(2 * (wire - angle)) ** merits.sharpness));
  const heights = turned(points, angle).map(([, y]) => y);
  const [top, bottom] = span(heights);
  const centred = Math.abs(heights[0]! - mean(heights)) < offCentre.toJudge;
  return alignment - merits.height * (bottom - top) - (centred ? merits.firstNodeCentred : 0);
}

/** Turns the drawing so that most wires are level or upright, and it is wider than tall. */
function straighten(points: Point[], edges: Edge[]): Point[] {
  const wireAngles = edges.map(({ from, to }) => angleOf(minus(points[to]!, points[from]!)));
  let best = { angle: 0, merit: -Infinity };
  for (const angle of wireAngles.flatMap((wire) => [wire, wire + Math.PI / 2])) {
    const merit = meritOfTurn(angle, points, wireAngles);
    if (merit > best.merit + merits.leastGain) best = { angle, merit };
  }
  return turned(points, best.angle);
}

/** Mirrors the drawing so that the file's first node is towards the top left. */
function firstNodeTopLeft(points: Point[]): Point[] {
  const sign = (places: number[]) => (places[0]! > mean(places) + offCentre.toFlip ? -1 : 1);
  const across = sign(points.map(([x]) => x));
  const down = sign(points.map(([, y]) => y));
  return points.map(([x, y]) => [across * x, down * y]);
}

/** A ring in the file's order, then that and some scrambled ones relaxed. */
export function shapesOf(graph: Graph): Point[][] {
  const count = graph.nodes.length;
  const radius = Math.max(1, count / nodesPerRadius);
  const circle = (stride: number) =>
    graph.nodes.map((_, i) => times([Math.cos(stride * i), Math.sin(stride * i)], radius));
  const ring = circle((2 * Math.PI) / count);
  const apart = wireDistances(graph);
  const relaxed = [ring, ...scrambles.map(circle)].map((start) => relax(start, apart));
  return [ring, ...relaxed].map((points) => firstNodeTopLeft(straighten(points, graph.edges)));
}
