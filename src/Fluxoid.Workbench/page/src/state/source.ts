// Finds and replaces values in a circuit's text, leaving every other character as it was.
import { isMap, isScalar, parseDocument } from "yaml";

export interface Span {
  from: number;
  to: number;
}

/** Where each parameter (`phi`) and element value (`Ja.Ic`) is written. */
export function locate(text: string): Map<string, Span[]> {
  const spans = new Map<string, Span[]>(),
    root = parseDocument(text, { uniqueKeys: false, schema: "failsafe" }).contents;
  const add = (name: string, from: number, to: number) => spans.set(name, [...(spans.get(name) ?? []), { from, to }]);
  const entries = (node: unknown) =>
    isMap(node) ? node.items.map((item) => [String(item.key), item.value] as const) : [];
  const section = (name: string) => entries(entries(root).find(([key]) => key.toLowerCase() === name)?.[1]);
  const values = [
    ...section("parameters"),
    ...section("elements").flatMap(([name, body]) =>
      entries(body).map(([key, node]) => [`${name}.${key}`, node] as const),
    ),
  ];
  for (const [name, node] of values) {
    // A value with an anchor is shared with its aliases, which a slider does not move.
    if (!isScalar(node) || !node.range || node.anchor || node.type?.startsWith("BLOCK")) continue;
    const quote = node.type === "PLAIN" ? 0 : 1;
    add(name, node.range[0] + quote, node.range[1] - quote);
  }
  if (values.length > 0) return spans;

  // A scqubits branch names a value where it uses it: - [JJ, 0, 1, EJ=10, 0.2]
  for (const line of text.matchAll(/^[ \t]*-[ \t]*\[[^\]#\n]*/gm)) {
    for (const field of line[0].matchAll(/([\p{L}_][\p{L}\d_]*)\s*=\s*([^,"']*[^,"'\s])/gu)) {
      const end = line.index + field.index + field[0].length;
      add(field[1]!, end - field[2]!.length, end);
    }
  }
  return spans;
}

export const writtenValues = (text: string) =>
  new Map([...locate(text)].map(([name, spans]) => [name, spans.map((span) => text.slice(span.from, span.to)).join()]));

/** The text with these values written in, and the names that it had a place for. */
export function rewrite(text: string, values: Map<string, string>): { text: string; written: string[] } {
  const spans = locate(text),
    written = [...values.keys()].filter((name) => spans.has(name));
  const edits = written
    .flatMap((name) => spans.get(name)!.map((span) => ({ ...span, value: values.get(name)! })))
    .sort((a, b) => b.from - a.from);
  return {
    text: edits.reduce((whole, edit) => whole.slice(0, edit.from) + edit.value + whole.slice(edit.to), text),
    written,
  };
}

/** The quantities that the file's comments suggest with -q. */
export const suggestedQuantities = (text: string) =>
  (text.match(/#.*\bfluxoid .*/g) ?? []).flatMap((comment) =>
    [...comment.matchAll(/ -q (?:"([^"]+)"|(\S+))/g)].map((match) => match[1] ?? match[2]!),
  );
