// The textbook drawing of a series-parallel circuit: series runs down the page, and parallel across it.
import type { Element, Port } from "../api";
import { nodesOf } from "../elements";
import { railed, upright, type Branch, type Layout } from "./wiring";

/** A part's two nodes, and its size in columns and rows. */
interface Outline {
  from: string;
  to: string;
  width: number;
  height: number;
}

interface Single extends Outline {
  kind: "single";
  element: Element;
}

interface Pair extends Outline {
  kind: "series" | "parallel";
  first: Part;
  second: Part;
}

type Part = Single | Pair;

/** Two parts, and the one that they make. */
interface Merger {
  a: Part;
  b: Part;
  both: Pair;
}

/** The room given to a part: its first column's place, and the heights of its two nodes. */
interface Room {
  left: number;
  top: number;
  bottom: number;
  columnWidth: number;
}

/** Room for a symbol, an arrow and a label of three lines. A single row is stretched, or the loops look squashed. */
const rowHeight = 88;
const leastHeight = 132;

/** Columns are narrowed once there are too many for the panel. */
const columns = { width: 108, narrowWidth: 80, mostWide: 4 };

function reversed(part: Part): Part {
  const ends = { from: part.to, to: part.from };
  switch (part.kind) {
    case "single":
      return { ...part, ...ends };
    case "series":
      return { ...part, ...ends, first: reversed(part.second), second: reversed(part.first) };
    case "parallel":
      return { ...part, ...ends, first: reversed(part.first), second: reversed(part.second) };
  }
}

const startingAt = (node: string, part: Part) => (part.from === node ? part : reversed(part));
const endingAt = (node: string, part: Part) => (part.to === node ? part : reversed(part));
const touches = (part: Part, node: string) => part.from === node || part.to === node;

function inSeries(first: Part, second: Part): Pair {
  const size = { width: Math.max(first.width, second.width), height: first.height + second.height };
  return { kind: "series", first, second, from: first.from, to: second.to, ...size };
}

function inParallel(first: Part, second: Part): Pair {
  const size = { width: first.width + second.width, height: Math.max(first.height, second.height) };
  return { kind: "parallel", first, second, from: first.from, to: first.to, ...size };
}

/** Two parts that meet at an inner node with nothing else on it. */
function findSeries(parts: Part[], port: Port): Merger | null {
  for (const node of new Set(parts.flatMap((part) => [part.from, part.to]))) {
    const [a, b, third] = parts.filter((part) => touches(part, node));
    if (!a || !b || third || port.includes(node)) continue;
    const both = inSeries(endingAt(node, a), startingAt(node, b));
    if (both.from !== both.to) return { a, b, both };
  }
  return null;
}

function findParallel(parts: Part[]): Merger | null {
  for (const a of parts) {
    const b = parts.find((part) => part !== a && touches(part, a.from) && touches(part, a.to));
    if (b) return { a, b, both: inParallel(a, startingAt(a.from, b)) };
  }
  return null;
}

/** Merges pairs until no two parts are in series or in parallel. */
function merged(parts: Part[], port: Port): Part[] {
  const merger = findSeries(parts, port) ?? findParallel(parts);
  if (!merger) return parts;
  const fewer = parts.filter((part) => part !== merger.b).map((part) => (part === merger.a ? merger.both : part));
  return merged(fewer, port);
}

function place(part: Part, room: Room): Branch[] {
  const { left, top, bottom, columnWidth } = room;
  switch (part.kind) {
    case "single": {
      const pointsDown = part.element.from === part.from;
      const heights = pointsDown ? { from: top, to: bottom } : { from: bottom, to: top };
      return [upright(part.element, { x: left, ...heights })];
    }
    case "series": {
      const middle = top + ((bottom - top) * part.first.height) / part.height;
      return [...place(part.first, { ...room, bottom: middle }), ...place(part.second, { ...room, top: middle })];
    }
    case "parallel": {
      const beside = left + part.first.width * columnWidth;
      return [...place(part.first, room), ...place(part.second, { ...room, left: beside })];
    }
  }
}

/** Null unless the circuit is series-parallel between these two nodes. */
export function ladder(elements: Element[], ends: Port): Layout | null {
  const nodes = nodesOf(elements);
  if (!ends.every((node) => nodes.includes(node))) return null;
  const singles = elements.map((element): Part => ({
    kind: "single",
    element,
    from: element.from,
    to: element.to,
    width: 1,
    height: 1,
  }));
  const [whole, leftOver] = merged(singles, ends);
  if (!whole || leftOver) return null;

  const bottom = Math.max(leastHeight, whole.height * rowHeight);
  const columnWidth = whole.width > columns.mostWide ? columns.narrowWidth : columns.width;
  return railed(place(startingAt(ends[0], whole), { left: 0, top: 0, bottom, columnWidth }));
}
