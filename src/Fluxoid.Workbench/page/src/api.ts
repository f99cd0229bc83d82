// The server's routes and the shapes of their replies.

export interface Pair {
  name: string;
  text: string;
}
export interface Column {
  name: string;
  unit: string;
  values: (number | null)[];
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
  cell?: { port: Port; elements: Element[] };
}
export type Port = [string, string];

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
  defaults: string[];
  parameters: Parameter[];
  elements: Element[];
  refused: Pair[];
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
export interface Spectrum {
  method: string;
  levels: number[];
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

/** A refusal or a lost server. The line and column count from 1, and are 0 if unknown. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status = 0,
    readonly line = 0,
    readonly column = 0,
  ) {
    super(message);
  }
}

export const asFailure = (error: unknown) =>
  error instanceof Failure ? error : new Failure("The server does not answer. Is “fluxoid ui” still running?");
export const token = new URLSearchParams(location.search).get("token") ?? "";
export const address = (route: string) => `${route}?token=${encodeURIComponent(token)}`;
export const column = (table: Column[] | undefined, name: string) => table?.find((each) => each.name === name);

interface Options {
  method?: string;
  signal?: AbortSignal;
  progress?: (share: number) => void;
}

/** A reply is lines of JSON: any number that report progress, then the answer or an error. */
export async function call<T>(route: string, body?: object, options: Options = {}): Promise<T> {
  const response = await fetch(address(`api/${route}`), {
    method: options.method ?? (body ? "POST" : "GET"),
    body: body && JSON.stringify(body),
    signal: options.signal,
  });
  if (response.status === 403 || !response.body) throw new Failure(await response.text(), response.status);
  const reader = response.body.getReader(),
    decoder = new TextDecoder();
  let pending = "",
    answer: T | undefined;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = decoder.decode(chunk.value, { stream: true }).split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? "";
    for (const line of lines) {
      const reply = JSON.parse(line) as { progress?: number; error?: string; line?: number; column?: number };
      if (reply.error !== undefined) throw new Failure(reply.error, response.status, reply.line, reply.column);
      if (reply.progress === undefined) answer = reply as T;
      else options.progress?.(reply.progress);
    }
  }
  if (!answer) throw new Failure("The server's answer was cut short.");
  return answer;
}
