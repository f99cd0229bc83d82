// The shapes of the server's questions and replies.

/** A value that does not exist is null. */
export type Values = readonly (number | null)[];

export interface Pair {
  name: string;
  text: string;
}

export interface Column {
  name: string;
  unit: string;
  values: Values;
}

export interface Parameter {
  name: string;
  value: number;
  unit: string;
  whole: boolean;
}

export interface Element {
  name: string;
  type: string;
  from: string;
  to: string;
  count: number;
  values: Pair[];
  /** Only if the type is a cell, which may have the name of a built-in type. */
  cell?: { port: Port; elements: Element[] };
}

export type Port = [from: string, to: string];

export interface Workspace {
  file: string | null;
  path: string | null;
  set: Pair[];
  port: Port | null;
  examples: Pair[];
  quantities: Pair[];
}

export interface FileContents {
  text: string;
  version: string;
}

export interface Description {
  name: string | null;
  port: Port | null;
  /** The node that every cell sees. */
  ground: string | null;
  defaults: string[];
  parameters: Parameter[];
  elements: Element[];
  refused: Pair[];
  warnings: string[];
}

export interface Picture {
  svg: string;
  warnings: string[];
}

export interface Sweep {
  ground: Column[];
  branches: Column[];
  refused: Pair[];
  warnings: string[];
}

export interface Roots {
  roots: number[];
  warnings: string[];
}

export interface Equilibrium {
  energy: number;
  index: number;
  multiplicity: number;
  degenerate: boolean;
}

export interface Analysis {
  complete: boolean;
  total: number;
  equilibria: Equilibrium[];
  quantities: Column[];
  free: string[];
  warnings: string[];
}

export interface Curve {
  curve: Column[];
  warnings: string[];
}

/** In GHz. */
export interface FrequencyAndKerr {
  f: number | null;
  kerr: number | null;
}

export interface Spectrum {
  method: string;
  levels: number[];
  /** Null without a port. */
  expansion: FrequencyAndKerr;
  /** f01 and f12 - f01 of the port's own levels; null if those are not among the levels found. */
  exact: FrequencyAndKerr;
  wavefunctions: Column[];
  warnings: string[];
}

export interface Question {
  text: string;
  set?: Record<string, string>;
  port?: Port | null;
  values?: string[];
  quantities?: string[];
  over?: { name: string; from: number; to: number };
  where?: string;
  points?: number;
  turns?: number;
  levels?: number;
  method?: string | null;
  groundOnly?: boolean;
  saddles?: boolean;
}

export type SweepQuestion = Question & Required<Pick<Question, "over" | "points" | "quantities">>;
