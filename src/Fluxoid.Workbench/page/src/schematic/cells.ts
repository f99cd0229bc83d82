import type { Element } from "../api";
import { isMutual, written } from "../elements";

/** More than this are clearer left in their boxes. */
const mostOpened = 40;

/** A cell's first copy as its own elements, named as the library names them, and the others as one box in series. */
function opened(element: Element, ground: string | null): Element[] {
  const { name, count, cell } = element;
  if (!cell) return [element];

  // A flux in series with the cell needs a box to be marked on.
  const repeated = count > 1;
  if (!repeated && written(element, "flux") !== undefined) return [element];

  const prefix = repeated ? `${name}[1].` : `${name}.`;
  const [entry, exit] = cell.port;
  const firstCopyEnd = repeated ? prefix + exit : element.to;
  const outerNode = (inner: string) => {
    if (inner === entry) return element.from;
    if (inner === exit) return firstCopyEnd;
    return inner === ground ? inner : prefix + inner;
  };
  const outerInductor = (inner: string) => prefix + inner;

  const firstCopy = cell.elements.flatMap((part) => {
    const rename = isMutual(part) ? outerInductor : outerNode;
    return opened({ ...part, name: prefix + part.name, from: rename(part.from), to: rename(part.to) }, ground);
  });
  if (!repeated) return firstCopy;
  return [...firstCopy, { ...element, type: `${count - 1} more`, from: firstCopyEnd, count: 1 }];
}

export function openCells(elements: Element[], ground: string | null): Element[] {
  const all = elements.flatMap((element) => opened(element, ground));
  return all.length <= mostOpened ? all : elements;
}
