// The symbols, as SVG paths. Each lies along x, from the element's first node to its second.
import type { Element } from "../api";
import { kindOf, written } from "../elements";

/** A symbol breaks the wire for `half` on either side of its middle. */
export interface Glyph {
  half: number;
  path: string;
}

/** Half the side of a junction's cross, alone and in an array; the gap between two; and the most that are drawn. */
const crosses = { lone: 8, inArray: 6, gap: 4, most: 3 };

function cross(x: number, half: number): string {
  const side = 2 * half;
  return `M${x - half} ${-half}l${side} ${side}m0 ${-side}l${-side} ${side}`;
}

function box(x: number, halfWidth: number, halfHeight: number): string {
  return `M${x - halfWidth} ${-halfHeight}h${2 * halfWidth}v${2 * halfHeight}h${-2 * halfWidth}z`;
}

/** A junction is a cross, boxed if it has its own capacitance. */
function junctions(element: Element): Glyph {
  const shown = Math.min(element.count, crosses.most);
  const size = shown > 1 ? crosses.inArray : crosses.lone;
  const pitch = 2 * size + crosses.gap;
  const places = Array.from({ length: shown }, (_, i) => (i - (shown - 1) / 2) * pitch);
  const half = places.at(-1)! + size;
  const boxed = written(element, "C") !== undefined || written(element, "EC") !== undefined;
  const marks = places.map((x) => cross(x, size) + (boxed ? box(x, size, size) : ""));
  return { half, path: `M${-half} 0H${half}${marks.join("")}` };
}

const coil: Glyph = { half: 18, path: `M-18 0${"a4.5 6.5 0 0 1 9 0".repeat(4)}` };
const plates: Glyph = { half: 3.5, path: "M-3.5 -11v22M3.5 -11v22" };
const constriction: Glyph = { half: 14, path: "M-14 -7v14l9 -7zM14 -7v14l-9 -7zM-5 0H5" };
const source: Glyph = { half: 12, path: "M-12 0a12 12 0 0 1 24 0a12 12 0 0 1 -24 0M-7 0H7M2 -4l5 4l-5 4" };
const plainBox: Glyph = { half: 19, path: box(0, 19, 11) };

/** The usual sign for a part that is not linear: a slanting stroke with a foot. */
const kineticCoil: Glyph = { half: coil.half, path: `${coil.path}M-15 7h6L11 -12` };

// A law of the user's own is a box with a sketch of its energy: a wave if it is periodic, and else a single well.
const lawBox = box(0, 16, 10);
const periodicLaw: Glyph = { half: 16, path: `${lawBox}M-12 0q3 -11 6 0t6 0t6 0t6 0` };
const boundedLaw: Glyph = { half: 16, path: `${lawBox}M-11 -6Q0 17 11 -6` };

const glyphs = new Map<string, (element: Element) => Glyph>([
  ["junction", junctions],
  ["inductor", (element) => (written(element, "Istar") === undefined ? coil : kineticCoil)],
  ["nonlinear", (element) => (written(element, "range") === undefined ? periodicLaw : boundedLaw)],
  ["capacitor", () => plates],
  ["nanowire", () => constriction],
  ["current", () => source],
]);

/** A cell, or any other type without a symbol, is a box that the label must explain. */
export const hasOwnSymbol = (element: Element) => glyphs.has(kindOf(element));
export const glyphOf = (element: Element) => glyphs.get(kindOf(element))?.(element) ?? plainBox;

/** Points along x, away from the wire that it ends. */
export const groundPath = "M0 -9v18M4 -5.5v11M8 -2v4";

/** A little longer than it is wide, so that its direction is plain at any size. */
const arrowTip = 1.2;

/** An arrowhead that points along x. */
export const arrowPath = (size: number) => `M${arrowTip * size} 0L${-size} ${size}V${-size}z`;
