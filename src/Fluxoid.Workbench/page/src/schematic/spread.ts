// Rings, bridges and lattices: nodes spread over the plane, joined by straight wires.
import type { Element } from "../api";
import {
  direction,
  distance,
  distanceToSegment,
  isGround,
  nodesOf,
  normal,
  plus,
  type Branch,
  type Layout,
  type Point,
} from "./geometry";

interface Edge {
  element: Element;
  from: number;
  to: number;
  length: number;
}

// In pixels: between parallel elements, around a symbol, and the least and greatest length of a typical wire.
const lane = 62,
  clearance = 25,
  sizes = [88, 100, 115, 135, 160, 200];

/** Each way to a much-used ground ends at a ground symbol of its own, which takes most crossings away. */
function graphOf(elements: Element[]) {
  const degree = (node: string) => elements.filter((element) => element.from === node || element.to === node).length;
  const ground = nodesOf(elements).find((node) => isGround(node) && degree(node) > 2),
    names = nodesOf(elements).filter((node) => node !== ground),
    inner = names.length;
  const stubs = new Map<string, number>();
  const index = (node: string, other: string) =>
    node !== ground ? names.indexOf(node) : (stubs.get(other) ?? stubs.set(other, names.push(node) - 1).get(other)!);
  const edges = elements.map((element): Edge => ({
    element,
    from: index(element.from, element.to),
    to: index(element.to, element.from),
    length: 1,
  }));
  for (const edge of edges) if (Math.max(edge.from, edge.to) >= inner) edge.length = 0.55;
  return { names, inner, edges };
}

/** Stress majorization: moves the points until their distances match those along the wires. */
function relax(start: Point[], edges: Edge[]): Point[] {
  const points = [...start],
    apart = points.map((_, i) => points.map((_, j): number => (i === j ? 0 : Infinity)));
  for (const { from, to, length } of edges) apart[from]![to] = apart[to]![from] = length;
  apart.forEach((via, k) => {
    for (const row of apart)
      row.forEach((known, j) => {
        row[j] = Math.min(known, row[k]! + via[j]!);
      });
  });
  const unjoined = 1 + Math.max(...apart.flat().filter(Number.isFinite));
  for (let round = 0; round < 200; round++) {
    points.forEach((point, i) => {
      let sum: Point = [0, 0],
        total = 0;
      points.forEach((other, j) => {
        const wanted = Math.min(apart[i]![j]!, unjoined),
          weight = i === j ? 0 : wanted ** -2;
        sum = plus(sum, plus(other, direction(other, point), wanted), weight);
        total += weight;
      });
      points[i] = plus([0, 0], sum, 1 / total);
    });
  }
  return points;
}

/** Turns the drawing so that most wires are level or upright, and it is wider than tall. */
function straighten(points: Point[], edges: Edge[]): Point[] {
  const angles = edges.map(({ from, to }) =>
    Math.atan2(points[to]![1] - points[from]![1], points[to]![0] - points[from]![0]),
  );
  const turned = (angle: number) =>
    points.map(([x, y]): Point => [
      x * Math.cos(angle) + y * Math.sin(angle),
      y * Math.cos(angle) - x * Math.sin(angle),
    ]);
  const merit = (angle: number) => {
    const heights = turned(angle).map((point) => point[1]),
      centred = Math.abs(heights[0]! - heights.reduce((sum, height) => sum + height) / heights.length) < 1e-2;
    return (
      angles.reduce((sum, other) => sum + Math.cos(2 * (other - angle)) ** 40, 0) -
      0.3 * (Math.max(...heights) - Math.min(...heights)) -
      (centred ? 0.01 : 0)
    );
  };
  const best = turned(
    angles.flatMap((angle) => [angle, angle + Math.PI / 2]).reduce((a, b) => (merit(b) > merit(a) + 1e-3 ? b : a)),
  );

  // The file's first node goes to the top left.
  const [right, low] = ([0, 1] as const).map(
    (axis) => best[0]![axis] > 1e-3 + best.reduce((sum, point) => sum + point[axis], 0) / best.length,
  );
  return best.map(([x, y]) => [right ? -x : x, low ? -y : y]);
}

function crossings(points: Point[], edges: Edge[]): number {
  const side = (edge: Edge, node: number) => {
    const [a, b, c] = [points[edge.from]!, points[edge.to]!, points[node]!];
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  };
  const splits = (edge: Edge, other: Edge) => side(edge, other.from) * side(edge, other.to) < -1e-9;
  return (
    edges.reduce(
      (count, edge) => count + edges.filter((other) => splits(edge, other) && splits(other, edge)).length,
      0,
    ) / 2
  );
}

/** The branches at this size, or null if a symbol or node would touch another's wire. */
function wire(points: Point[], edges: Edge[]): Branch[] | null {
  const wires = edges.map((edge) => {
    const [low, high] = [Math.min(edge.from, edge.to), Math.max(edge.from, edge.to)],
      [from, to] = [points[edge.from]!, points[edge.to]!];
    const twins = edges.filter(
      (other) => Math.min(other.from, other.to) === low && Math.max(other.from, other.to) === high,
    );
    const aside = plus(
        [0, 0],
        normal(direction(points[low]!, points[high]!)),
        lane * (twins.indexOf(edge) - (twins.length - 1) / 2),
      ),
      along = direction(from, to);
    if (twins.length === 1) return [from, to];
    const [near, far] = [plus(from, along, 20), plus(to, along, -20)];
    return [from, near, plus(near, aside), plus(far, aside), far, to];
  });
  const gap = (point: Point, line: Point[]) =>
      Math.min(...line.slice(1).map((end, i) => distanceToSegment(point, line[i]!, end))),
    branches: Branch[] = [];
  for (const [i, edge] of edges.entries()) {
    const line = wires[i]!,
      from = line[line.length / 2 - 1]!,
      to = line[line.length / 2]!,
      along = direction(from, to),
      length = distance(from, to);
    const at = [0.5, 0.26, 0.74, 0.36, 0.64]
      .map((share) => plus(from, along, share * length))
      .find(
        (spot) =>
          Math.min(distance(spot, from), distance(spot, to)) > 21 &&
          wires.every((other) => other === line || gap(spot, other) > clearance) &&
          branches.every((other) => distance(spot, other.at) > 1.8 * clearance),
      );
    if (!at || points.some((point, node) => node !== edge.from && node !== edge.to && gap(point, line) < 18))
      return null;
    branches.push({ element: edge.element, wire: line, at, along });
  }
  return branches;
}

/** The clearest of several arrangements, or null if none is clear. */
export function spread(elements: Element[]): Layout | null {
  const { names, inner, edges } = graphOf(elements);
  const circle = (stride: number) =>
    names.map((_, i): Point =>
      plus([0, 0], [Math.cos(stride * i), Math.sin(stride * i)], Math.max(1, names.length / 6)),
    );

  // A ring in the file's order, then that and some scrambled ones relaxed.
  const ring = circle((2 * Math.PI) / names.length),
    arrangements = [ring, ...[ring, ...[2.4, 1.1, 0.7, 1.9, 2.9, 0.3].map(circle)].map((start) => relax(start, edges))];
  let best: { cost: number; layout: Layout } | null = null;
  for (const shape of arrangements.map((points) => straighten(points, edges))) {
    const lengths = edges.map((edge) => distance(shape[edge.from]!, shape[edge.to]!)).sort((a, b) => a - b),
      typical = lengths[lengths.length >> 1]!;
    for (const size of sizes) {
      const points = shape.map((point) => plus([0, 0], point, size / typical)),
        branches = wire(points, edges);
      if (!branches) continue;
      const span = Math.max(...points.flatMap((a) => points.map((b) => distance(a, b)))),
        cost = span * (1 + 0.15 * crossings(shape, edges));
      const joints = names.map((name, i) => ({
        name,
        at: points[i]!,
        dots: i < inner ? [points[i]!] : [],
        ground: i >= inner,
      }));
      if (!best || cost < 0.99 * best.cost) best = { cost, layout: { branches, joints, rails: [] } };
      break;
    }
  }
  return best?.layout ?? null;
}
