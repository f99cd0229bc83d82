// A drawing that any graph has: a level rail for each node, and each element upright between its two.
import type { Element } from "../api";
import { isGround, nodesOf } from "../elements";
import { railed, upright, type Layout } from "./wiring";

/** Room for a symbol with its label beside it. */
const columnWidth = 96;
const rowHeight = 76;

export function rails(elements: Element[]): Layout {
  const nodes = nodesOf(elements);
  const groundLast = [...nodes.filter((node) => !isGround(node)), ...nodes.filter(isGround)];

  // For the gap under each rail. Elements share a column where their spans do not overlap.
  const firstFreeColumn = nodes.map(() => 0);
  const branches = elements.map((element) => {
    const from = groundLast.indexOf(element.from);
    const to = groundLast.indexOf(element.to);
    const top = Math.min(from, to);
    const bottom = Math.max(from, to);
    const column = Math.max(...firstFreeColumn.slice(top, bottom));
    firstFreeColumn.fill(column + 1, top, bottom);

    // The symbol goes in the first gap, where no rail crosses it.
    const symbol = (top + 0.5) * rowHeight;
    return upright(element, { x: column * columnWidth, from: from * rowHeight, to: to * rowHeight, symbol });
  });
  return railed(branches);
}
