// What a plot shows. Colours are names in the style sheet, and widths are in CSS pixels.
import type { Values } from "../api";
import type { Range } from "../numbers";

/** A null in y breaks the line. */
export interface Path {
  x: Values;
  y: Values;
}

export interface Line extends Path {
  colour: string;
  width: number;
  alpha?: number;
  dashed?: boolean;
  fillTo?: number;
}

export interface Dot {
  x: number;
  y: number;
  colour: string;
  shape?: "diamond" | "square";
  hollow?: boolean;
}

export interface Rule {
  x: number;
  colour: string;
  dashed?: boolean;
}

/** Text just above a point of a curve. */
export interface Tag {
  x: number;
  y: number;
  text: string;
  colour: string;
}

/** Values on an even grid that fills the axes, by rows from the bottom. */
export interface Picture {
  columns: number;
  values: Values;
  doubted: boolean[];
  /** The values at the two ends of the colours. */
  span: Range;
}

export interface Figure {
  x: Range;
  y: Range;
  lines: Line[];
  dots?: Dot[];
  rules?: Rule[];
  bands?: Range[];
  /** Where the values cannot be trusted. */
  doubts?: Range[];
  tags?: Tag[];
  picture?: Picture;
}

/** How many the style sheet has. */
const seriesColours = 6;

export const seriesColour = (index: number) => `series-${index % seriesColours}`;
