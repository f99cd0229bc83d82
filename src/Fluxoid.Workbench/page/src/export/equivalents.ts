// The plotted sweep as a command and as a Python call.
import type { Stretch, SweepQuestion } from "../api";
import { without } from "../state/records";

interface SweepOptions {
  allMinima: boolean;
}

function shellWord(text: string): string {
  return /^[\w./:=,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A file has no parameter for the signal, so its value is written out, and a sweep of it becomes an S-matrix. */
function takenApart({ over, points, across, rows = 1, signal, set = {}, quantities }: SweepQuestion) {
  const all = [...(across ? [{ ...across, points: rows }] : []), { ...over, points }];
  const axes = all.filter(({ name }) => name !== signal?.name);
  if (!signal) return { axes, set, quantities };
  const value = `${set[signal.name] ?? signal.value} GHz`;
  return {
    axes,
    frequencies: all.find(({ name }) => name === signal.name),
    set: without(set, signal.name),
    quantities: quantities.map((each) => each.replaceAll(new RegExp(`\\b${signal.name}\\b(?!\\s*,)`, "g"), value)),
  };
}

type Axis = Stretch & { points: number };

const steps = ({ from, to, points }: Axis) => `${from}:${to}:${points}`;
const linspace = ({ from, to, points }: Axis) => `numpy.linspace(${from}, ${to}, ${points})`;

export function command(file: string, question: SweepQuestion, { allMinima }: SweepOptions): string {
  const { axes, frequencies, set, quantities } = takenApart(question);
  const words = ["fluxoid", frequencies ? "scatter" : "sweep", file.startsWith("-") ? `./${file}` : file];
  for (const axis of axes) words.push("--over", `${axis.name}=${steps(axis)}`);
  if (frequencies) words.push("--frequency", steps(frequencies));
  else words.push(...quantities.flatMap((quantity) => ["-q", quantity]));
  for (const [name, value] of Object.entries(set)) words.push("--set", `${name}=${value}`);
  if (question.port) words.push("--port", question.port.join(","));
  if (allMinima && !frequencies) words.push("--state", "all");
  return words.map(shellWord).join(" ");
}

const sweepOptions = "state executor tasks threads budget progress";
const pythonKeywords =
  "False None True and as assert async await break class continue def del elif else except " +
  "finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";
const reserved = new Set(`${sweepOptions} ${pythonKeywords}`.split(" "));

/** A parameter, and the Python source of its value. */
interface Argument {
  name: string;
  source: string;
}

const quoted = (text: string) => JSON.stringify(text);
const literal = (value: string) => (Number.isFinite(Number(value)) ? String(Number(value)) : quoted(value));

function tripleQuoted(text: string): string {
  const escaped = text.replaceAll("\\", "\\\\").replace(/"(?=""|"?$)/g, '\\"');
  return `"""\\\n${escaped}"""`;
}

/** Keywords where Python allows the names, else a dict. */
function argumentList(given: Argument[]): string {
  const asKeywords = given.every(({ name }) => /^[A-Za-z_]\w*$/.test(name) && !reserved.has(name));
  if (asKeywords) return given.map(({ name, source }) => `${name}=${source}`).join(", ");
  const items = given.map(({ name, source }) => `${quoted(name)}: ${source}`);
  return `{${items.join(", ")}}`;
}

/** With a file of null, the call carries the circuit's text. */
export function python(file: string | null, question: SweepQuestion, { allMinima }: SweepOptions): string {
  const { text, port } = question;
  const { axes, frequencies, set, quantities } = takenApart(question);
  const settings = Object.entries(set).map(([name, value]) => ({ name, source: literal(value) }));

  let circuit = file === null ? `fluxoid.parse(${tripleQuoted(text)})` : `fluxoid.load(${quoted(file)})`;
  if (port) circuit += `.with_port(${port.map(quoted).join(", ")})`;
  if (settings.length > 0) circuit += `.replace(${argumentList(settings)})`;

  // A map's first axis stands upright, so that the two broadcast.
  const values = axes.map((axis, i) => ({
    ...axis,
    source: linspace(axis) + (i < axes.length - 1 ? "[:, None]" : ""),
  }));
  const given = [frequencies ? linspace(frequencies) : `[${quantities.map(quoted).join(", ")}]`];
  if (values.length > 0) given.push(argumentList(values));
  if (allMinima && !frequencies) given.push('state="all"');

  const call = `${frequencies ? "waves = circuit.scatter" : "table = circuit.sweep"}(${given.join(", ")})`;
  return `import numpy\nimport fluxoid\n\ncircuit = ${circuit}\n${call}\n`;
}
