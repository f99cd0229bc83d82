// The textbook drawing of a series-parallel circuit: series runs down the page, and parallel across it.
import type { Element, Port } from "../api";
import { nodesOf, railed, upright, type Branch, type Layout } from "./geometry";

interface Part {
  from: string;
  to: string;
  width: number;
  height: number;
  element?: Element;
  series?: boolean;
  parts: Part[];
}

const rowHeight = 88,
  leastHeight = 132;

const reversed = (part: Part): Part => ({
  ...part,
  from: part.to,
  to: part.from,
  parts: (part.series ? part.parts.toReversed() : part.parts).map(reversed),
});
const startingAt = (node: string, part: Part) => (part.from === node ? part : reversed(part));
const touches = (part: Part, node: string) => part.from === node || part.to === node;

/** The parts with one pair merged, or null if no two are in parallel or in series. */
function merge(parts: Part[], port: Port): Part[] | null {
  const replace = (a: Part, b: Part, both: Part) =>
    parts.filter((part) => part !== b).map((part) => (part === a ? both : part));
  for (const node of new Set(parts.flatMap((part) => [part.from, part.to]))) {
    const [a, b, more] = parts.filter((part) => touches(part, node));
    if (!a || !b || more || port.includes(node)) continue;
    const first = reversed(startingAt(node, a)),
      second = startingAt(node, b);
    if (first.from !== second.to)
      return replace(a, b, {
        from: first.from,
        to: second.to,
        width: Math.max(a.width, b.width),
        height: a.height + b.height,
        series: true,
        parts: [first, second],
      });
  }
  for (const a of parts) {
    const b = parts.find((part) => part !== a && touches(part, a.from) && touches(part, a.to));
    if (b)
      return replace(a, b, {
        from: a.from,
        to: a.to,
        width: a.width + b.width,
        height: Math.max(a.height, b.height),
        parts: [a, startingAt(a.from, b)],
      });
  }
  return null;
}

function place(part: Part, x: number, top: number, bottom: number, columnWidth: number): Branch[] {
  const [first, second] = part.parts as [Part, Part],
    middle = top + ((bottom - top) * (first?.height ?? 0)) / part.height;
  if (part.element)
    return [
      part.element.from === part.from ? upright(part.element, x, top, bottom) : upright(part.element, x, bottom, top),
    ];
  return part.series
    ? [...place(first, x, top, middle, columnWidth), ...place(second, x, middle, bottom, columnWidth)]
    : [
        ...place(first, x, top, bottom, columnWidth),
        ...place(second, x + first.width * columnWidth, top, bottom, columnWidth),
      ];
}

/** Null unless the circuit is series-parallel between these two nodes. */
export function ladder(elements: Element[], ends: Port): Layout | null {
  if (!ends.every((node) => nodesOf(elements).includes(node))) return null;
  let parts = elements.map((element): Part => ({
    from: element.from,
    to: element.to,
    width: 1,
    height: 1,
    element,
    parts: [],
  }));
  for (let fewer; (fewer = merge(parts, ends));) parts = fewer;
  const whole = parts[0];
  return whole && parts.length === 1
    ? railed(
        place(
          startingAt(ends[0], whole),
          0,
          0,
          Math.max(leastHeight, whole.height * rowHeight),
          whole.width > 4 ? 80 : 108,
        ),
      )
    : null;
}
