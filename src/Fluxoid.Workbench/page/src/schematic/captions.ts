// The words on the schematic that do not depend on the state.
import type { Element } from "../api";
import { written } from "../elements";
import { shortened } from "../format";
import { hasOwnSymbol } from "./symbols";

export interface Captions {
  name: string;
  /** What the symbol alone does not say. */
  detail?: string;
  flux?: string;
}

/** As many letters as fit between two columns of a ladder. */
const mostLetters = { name: 12, value: 11 };

export const nameText = (name: string) => shortened(name, mostLetters.name);

/** A name without the cells that it lies in. */
export const localName = (name: string) => nameText(name.replace(/.*\./, ""));

/** One of an element's values after a sign for it, if it has that value. */
function valueCaption(element: Element, key: string, sign: string): string | undefined {
  const text = written(element, key);
  return text && `${sign}: ${shortened(text.replaceAll(" ", ""), mostLetters.value)}`;
}

function detailOf(element: Element): string | undefined {
  if (!hasOwnSymbol(element)) return nameText(element.type);
  return valueCaption(element, "energy", "U") ?? valueCaption(element, "Istar", "I*");
}

/** A crowded drawing marks flux by its sign alone. */
export function captionsOf(element: Element, { crowded }: { crowded: boolean }): Captions {
  const copies = element.count > 1 ? ` ×${element.count}` : "";
  const flux = valueCaption(element, "flux", "Φ");
  return { name: localName(element.name) + copies, detail: detailOf(element), flux: flux && crowded ? "Φ" : flux };
}
