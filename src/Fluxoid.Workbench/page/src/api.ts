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
  /** Whether inductive elements join the port's nodes, without which it has no potential. */
  portIsJoined: boolean;
  /** The node that every cell sees. */
  ground: string | null;
  defaults: string[];
  parameters: Parameter[];
  elements: Element[];
  refused: Pair[];
  warnings: string[];
}

/** A weak signal's frequency in GHz, as one more parameter of a circuit with feeds. */
export interface Signal {
  name: string;
  value: number;
}

/** What the circuit's designer would want to see first. */
export interface View {
  kind: "dipole" | "resonator" | "qubit" | "coupler" | "amplifier";
  plots: { quantities: string[] }[];
  /** A parameter, an element's value or the signal. */
  over: string | null;
  /** Only where the usual ones would hide what matters. */
  ranges: { name: string; range: [low: number, high: number] }[];
  signal?: Signal & { range: [low: number, high: number] };
  warnings: string[];
}

export interface Picture {
  svg: string;
  warnings: string[];
}

export interface Sweep {
  /** The axes, the quantities and `minima`, at the points that are done. */
  ground: Column[];
  /** For each quantity, the rows at which it cannot be trusted. */
  doubted: { name: string; rows: number[] }[];
  /** In a map, each row's place in the grid, whose last axis is the fastest. */
  cells?: number[];
  branches: Column[];
  refused: Pair[];
  warnings: string[];
}

export interface Amplifier {
  input: string;
  output: string;
  /** Missing if it could not be checked. */
  stable?: boolean;
  /** What ends its working as the drives rise. */
  limit: "unknown" | "none" | "oscillation" | "jump";
  /** Columns of one value each. */
  figures: Column[];
  /** `level`, the first drive's strength, `gain` and `stable`. */
  byDrive: Column[];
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
  /** Each level's excited parts; none for a circuit of one part. */
  labels: string[];
  /** Null without a port. */
  expansion: FrequencyAndKerr;
  /** f01 and f12 - f01 of the port's own levels; null if those are not among the levels found. */
  exact: FrequencyAndKerr;
  wavefunctions: Column[];
  warnings: string[];
}

export interface Stretch {
  name: string;
  from: number;
  to: number;
}

export interface Question {
  text: string;
  set?: Record<string, string>;
  port?: Port | null;
  values?: string[];
  quantities?: string[];
  signal?: Signal;
  over?: Stretch;
  /** A map's second parameter, and its number of values. */
  across?: Stretch;
  rows?: number;
  where?: string;
  points?: number;
  turns?: number;
  levels?: number;
  method?: string | null;
  groundOnly?: boolean;
  saddles?: boolean;
}

export type SweepQuestion = Question & Required<Pick<Question, "over" | "points" | "quantities">>;
