// What the selected state adds to the drawing: currents, and the marks of free junctions.
import { valueText } from "../format";
import { largest } from "../numbers";
import { nameOf, partsOf } from "./picture";

/** Rounding leaves currents that are nothing beside a junction's: in amperes, and as a share of the strongest. */
const currentNoise = { absolute: 1e-17, relative: 1e-9 };

/**
 * An arrowhead's least size, what the strongest current adds to it, and its distance from the symbol. Its tip makes
 * it a little longer than it is wide, so that its direction is plain at any size.
 */
const arrow = { leastSize: 3, growth: 2.5, gap: 10, tip: 1.2 };

const freeNote = "\nfree junction";

/** A part's child of the class `flow`, which is made when first asked for. */
function flowIn(parent: Element, tag: string): Element {
  const known = parent.querySelector(".flow");
  if (known) return known;
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  made.classList.add("flow");
  return parent.appendChild(made);
}

/** In a symbol's own axes, x runs from its first node to its second, as a positive current does. */
function arrowPath(half: number, share: number): string {
  const size = arrow.leastSize + arrow.growth * Math.abs(share);
  const length = Math.sign(share) * size;
  const middle = half + arrow.gap;
  return `M${middle + arrow.tip * length} 0L${middle - length} ${size}V${-size}z`;
}

function showCurrent(part: SVGGElement, current: number | null, strongest: number) {
  const slot = part.querySelector(".current");
  const symbol = part.querySelector<SVGGElement>(".symbol");
  if (!slot || !symbol) return;

  const size = Math.abs(current ?? 0);
  const flows = current !== null && size > Math.max(currentNoise.absolute, currentNoise.relative * strongest);
  const idleText = current === null ? "" : "0";
  flowIn(slot, "tspan").textContent = flows ? valueText(size, "A", 3) : idleText;
  if (flows) flowIn(symbol, "path").setAttribute("d", arrowPath(Number(symbol.dataset.half), current / strongest));
  else symbol.querySelector(".flow")?.remove();
}

export function showCurrents(svg: SVGSVGElement, currentIn: (name: string) => number | null) {
  const parts = partsOf(svg);
  const currents = parts.map((part) => currentIn(nameOf(part)));
  const strongest = largest(currents);
  parts.forEach((part, index) => showCurrent(part, currents[index] ?? null, strongest));
}

/** The first copy of a cell stands for them all. */
export function markFree(svg: SVGSVGElement, junctions: string[]) {
  const anyCopy = (name: string) => name.replace(/\[\d+\]/g, "");
  const free = new Set(junctions.map(anyCopy));
  for (const part of partsOf(svg)) {
    const isFree = free.has(anyCopy(nameOf(part)));
    const sign = part.querySelector(".symbol path");
    if (!sign || sign.classList.contains("free") === isFree) continue;
    sign.classList.toggle("free", isFree);
    part.querySelector(".name")!.classList.toggle("free-name", isFree);
    const tooltip = part.querySelector("title")!;
    tooltip.textContent = tooltip.textContent.replace(freeNote, "") + (isFree ? freeNote : "");
  }
}
