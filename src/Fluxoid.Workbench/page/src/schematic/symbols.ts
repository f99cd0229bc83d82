// Each symbol lies along x, from the element's first node to its second, and breaks the wire for `half` either side.
import type { Element } from "../api";

export interface Glyph {
  half: number;
  path: string;
}

const cross = (x: number, size: number) =>
  `M${x - size} ${-size}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`;
const box = (x: number, width: number, height: number) =>
  `M${x - width} ${-height}h${2 * width}v${2 * height}h${-2 * width}z`;

/** A junction is a cross, boxed if it has its own capacitance; a longer array than three shows three. */
function junctions({ count, values }: Element): Glyph {
  const shown = Math.min(count, 3),
    size = shown > 1 ? 6 : 8,
    pitch = 2 * size + 4,
    boxed = values.some((value) => value.name === "C" || value.name === "EC");
  const places = Array.from({ length: shown }, (_, i) => (i - (shown - 1) / 2) * pitch),
    half = places.at(-1)! + size;
  return {
    half,
    path: `M${-half} 0H${half}${places.map((x) => cross(x, size) + (boxed ? box(x, size, size) : "")).join("")}`,
  };
}

export function glyphOf(element: Element): Glyph {
  switch (element.type) {
    case "junction":
      return junctions(element);
    case "inductor":
      return { half: 18, path: `M-18 0${"a4.5 6.5 0 0 1 9 0".repeat(4)}` };
    case "capacitor":
      return { half: 3.5, path: "M-3.5 -11v22M3.5 -11v22" };
    case "nanowire":
      return { half: 14, path: "M-14 -7v14l9 -7zM14 -7v14l-9 -7zM-5 0H5" };
    case "current":
      return { half: 12, path: "M-12 0a12 12 0 0 1 24 0a12 12 0 0 1 -24 0M-7 0H7M2 -4l5 4l-5 4" };
    default:
      return { half: 19, path: box(0, 19, 11) };
  }
}

/** Points along x, away from the wire that it ends. */
export const groundPath = "M0 -9v18M4 -5.5v11M8 -2v4";
