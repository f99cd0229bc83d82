// What the page needs to know of each kind of element.
import type { Element } from "./api";

/** The built-in type, or "cell". A name that a file gives to a cell wins over a built-in one. */
const kindOf = (element: Element) => (element.cell ? "cell" : element.type);

export const isMutual = (element: Element) => kindOf(element) === "mutual";

const withoutOwnCurrent = ["capacitor", "mutual", "current", "resistor", "feed"];

/** Whether it has a static current that the circuit decides. */
export const carriesCurrent = (element: Element) => !withoutOwnCurrent.includes(kindOf(element));

export const nodesOf = (elements: Element[]) => [...new Set(elements.flatMap((element) => [element.from, element.to]))];

/** A count changes the circuit's shape, and a law's formula and its flag are not numbers. */
const withoutSlider = ["count", "energy", "periodic"];

/** The values that can be given sliders, by names such as `Ja.Ic`. */
export function adjustableValues(element: Element): string[] {
  return element.values
    .filter((value) => !withoutSlider.includes(value.name))
    .map((value) => `${element.name}.${value.name}`);
}
