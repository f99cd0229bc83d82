// What the page needs to know of each kind of element.
import type { Element } from "./api";

/** The built-in type, or "cell". A name that a file gives to a cell wins over a built-in one. */
export const kindOf = (element: Element) => (element.cell ? "cell" : element.type);

/** One of an element's values, as it is written. */
export const written = (element: Element, key: string) => element.values.find((value) => value.name === key)?.text;

export const isMutual = (element: Element) => kindOf(element) === "mutual";

/** Whether it joins two different nodes, and so is drawn on a wire. */
export const isBranch = (element: Element) => !isMutual(element) && element.from !== element.to;

const withoutOwnCurrent = ["capacitor", "mutual", "current", "resistor", "feed"];

/** Whether it has a static current that the circuit decides. */
export const carriesCurrent = (element: Element) => !withoutOwnCurrent.includes(kindOf(element));

export const nodesOf = (elements: Element[]) => [...new Set(elements.flatMap((element) => [element.from, element.to]))];
export const isGround = (node: string) => /^(gnd|ground|0)$/i.test(node);

/** A count changes the circuit's shape, and a law's formula and its flag are not numbers. */
const withoutSlider = ["count", "energy", "periodic"];

/** The values that can be given sliders, by names such as `Ja.Ic`. */
export function adjustableValues(element: Element): string[] {
  return element.values
    .filter((value) => !withoutSlider.includes(value.name))
    .map((value) => `${element.name}.${value.name}`);
}
