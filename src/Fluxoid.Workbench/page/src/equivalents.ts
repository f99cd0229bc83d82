// The plotted sweep as a command and as a Python call.
import type { Question } from "./api";

type SweepQuestion = Question & Required<Pick<Question, "over" | "points" | "quantities">>;

const word = (text: string) => (/^[\w./:=,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

export function command(
  file: string,
  { over, points, quantities, set, port }: SweepQuestion,
  allMinima: boolean,
): string {
  return [
    "fluxoid",
    "sweep",
    file.startsWith("-") ? `./${file}` : file,
    "--over",
    `${over.name}=${over.from}:${over.to}:${points}`,
    ...quantities.flatMap((quantity) => ["-q", quantity]),
    ...Object.entries(set ?? {}).flatMap(([name, value]) => ["--set", `${name}=${value}`]),
    ...(port ? ["--port", port.join(",")] : []),
    ...(allMinima ? ["--state", "all"] : []),
  ]
    .map(word)
    .join(" ");
}

const quoted = (text: string) => JSON.stringify(text);
const reserved = new Set(
  (
    "state executor tasks threads budget progress False None True and as assert async await break class continue def del elif else except " +
    "finally for from global if import in is lambda nonlocal not or pass raise return try while with yield"
  ).split(" "),
);

/** Keywords where Python allows the names, else a dict. */
function named(pairs: [string, string][]): string {
  return pairs.every(([name]) => /^[A-Za-z_]\w*$/.test(name) && !reserved.has(name))
    ? pairs.map(([name, value]) => `${name}=${value}`).join(", ")
    : `{${pairs.map(([name, value]) => `${quoted(name)}: ${value}`).join(", ")}}`;
}

/** With a file of null, the call carries the circuit's text. */
export function python(
  file: string | null,
  { text, over, points, quantities, set, port }: SweepQuestion,
  allMinima: boolean,
): string {
  const settings = Object.entries(set ?? {}).map(([name, value]): [string, string] => [
    name,
    Number.isFinite(Number(value)) ? String(Number(value)) : quoted(value),
  ]);
  const source =
    file === null
      ? `parse("""\\\n${text.replaceAll("\\", "\\\\").replace(/"(?=""|"?$)/g, '\\"')}""")`
      : `load(${quoted(file)})`;
  return [
    "import numpy",
    "import fluxoid",
    "",
    `circuit = fluxoid.${source}${port ? `.with_port(${port.map(quoted).join(", ")})` : ""}${settings.length > 0 ? `.replace(${named(settings)})` : ""}`,
    `table = circuit.sweep([${quantities.map(quoted).join(", ")}], ${named([[over.name, `numpy.linspace(${over.from}, ${over.to}, ${points})`]])}${allMinima ? ', state="all"' : ""})`,
    "",
  ].join("\n");
}
