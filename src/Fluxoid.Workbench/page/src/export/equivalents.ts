// The plotted sweep as a command and as a Python call.
import type { SweepQuestion } from "../api";

interface SweepOptions {
  allMinima: boolean;
}

function shellWord(text: string): string {
  return /^[\w./:=,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function command(file: string, question: SweepQuestion, { allMinima }: SweepOptions): string {
  const { over, points, quantities, set = {}, port } = question;
  const path = file.startsWith("-") ? `./${file}` : file;
  const words = ["fluxoid", "sweep", path, "--over", `${over.name}=${over.from}:${over.to}:${points}`];
  for (const quantity of quantities) words.push("-q", quantity);
  for (const [name, value] of Object.entries(set)) words.push("--set", `${name}=${value}`);
  if (port) words.push("--port", port.join(","));
  if (allMinima) words.push("--state", "all");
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
  const { text, over, points, quantities, set = {}, port } = question;
  const settings = Object.entries(set).map(([name, value]) => ({ name, source: literal(value) }));

  let circuit = file === null ? `fluxoid.parse(${tripleQuoted(text)})` : `fluxoid.load(${quoted(file)})`;
  if (port) circuit += `.with_port(${port.map(quoted).join(", ")})`;
  if (settings.length > 0) circuit += `.replace(${argumentList(settings)})`;

  const axis = { name: over.name, source: `numpy.linspace(${over.from}, ${over.to}, ${points})` };
  const sweep = [`[${quantities.map(quoted).join(", ")}]`, argumentList([axis])];
  if (allMinima) sweep.push('state="all"');

  return `import numpy\nimport fluxoid\n\ncircuit = ${circuit}\ntable = circuit.sweep(${sweep.join(", ")})\n`;
}
