import type { Element } from "../api";

// More than this are clearer left in their boxes.
const mostOpened = 40;

/** A cell's first copy as its own elements, named as the library names them, and the other copies as one box in series. */
function opened(element: Element): Element[] {
  const { name, count, cell } = element;

  // A flux in series with the cell needs a box to be marked on.
  if (!cell || (count === 1 && element.values.some((value) => value.name === "flux"))) return [element];
  const prefix = count > 1 ? `${name}[1].` : `${name}.`,
    [first, second] = cell.port,
    end = count > 1 ? prefix + second : element.to;
  const node = (inner: string) => (inner === first ? element.from : inner === second ? end : prefix + inner);
  const inside = cell.elements.flatMap((part) => {
    const rename = part.type === "mutual" ? (inductor: string) => prefix + inductor : node;
    return opened({ ...part, name: prefix + part.name, from: rename(part.from), to: rename(part.to) });
  });
  return count > 1 ? [...inside, { ...element, type: `${count - 1} more`, from: end, count: 1 }] : inside;
}

export function openCells(elements: Element[]): Element[] {
  const all = elements.flatMap(opened);
  return all.length <= mostOpened ? all : elements;
}
