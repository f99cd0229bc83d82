// A drawing that any graph has: a level rail for each node, and each element upright between its two.
import type { Element } from "../api";
import { isGround, nodesOf, railed, upright, type Layout } from "./geometry";

const columnWidth = 96,
  rowHeight = 76;

export function rails(elements: Element[]): Layout {
  const nodes = nodesOf(elements),
    rows = new Map(
      [...nodes.filter((node) => !isGround(node)), ...nodes.filter(isGround)].map((node, row) => [node, row]),
    );

  // Elements share a column where their spans do not overlap.
  const nextFree = new Array<number>(nodes.length).fill(0);
  return railed(
    elements.map((element) => {
      const [from, to] = [rows.get(element.from)!, rows.get(element.to)!],
        [top, bottom] = [Math.min(from, to), Math.max(from, to)];
      const column = Math.max(...nextFree.slice(top, bottom));
      nextFree.fill(column + 1, top, bottom);
      return upright(element, column * columnWidth, from * rowHeight, to * rowHeight, (top + 0.5) * rowHeight);
    }),
  );
}
