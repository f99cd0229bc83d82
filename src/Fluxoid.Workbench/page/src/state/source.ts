// Finds and replaces values in a circuit's text, leaving every other character as it was.
import { isMap, isScalar, parseDocument } from "yaml";

export interface Span {
  from: number;
  to: number;
}

/** Where a parameter (`phi`) or an element's value (`Ja.Ic`) is written. */
interface Place extends Span {
  name: string;
}

interface Entry {
  name: string;
  node: unknown;
}

function entriesOf(node: unknown): Entry[] {
  return isMap(node) ? node.items.map((item) => ({ name: String(item.key), node: item.value })) : [];
}

/** The parameters and element values of a Fluxoid file. */
function yamlValues(text: string): Entry[] {
  const sections = entriesOf(parseDocument(text, { uniqueKeys: false, schema: "failsafe" }).contents);
  const section = (title: string) => entriesOf(sections.find(({ name }) => name.toLowerCase() === title)?.node);
  const elementValues = section("elements").flatMap((element) =>
    entriesOf(element.node).map(({ name, node }) => ({ name: `${element.name}.${name}`, node })),
  );
  return [...section("parameters"), ...elementValues];
}

function yamlPlace({ name, node }: Entry): Place[] {
  if (!isScalar(node) || !node.range || node.type?.startsWith("BLOCK")) return [];

  // A value with an anchor is shared with its aliases, which a slider does not move.
  if (node.anchor) return [];
  const quoteLength = node.type === "PLAIN" ? 0 : 1;
  return [{ name, from: node.range[0] + quoteLength, to: node.range[1] - quoteLength }];
}

// A scqubits branch names a value where it uses it: - [JJ, 0, 1, EJ=10, 0.2]
const scqubitsBranch = /^[ \t]*-[ \t]*\[[^\]#\n]*/gm;
const scqubitsField = /([\p{L}_][\p{L}\d_]*)\s*=\s*([^,"']*[^,"'\s])/gu;

function scqubitsPlaces(text: string): Place[] {
  const places: Place[] = [];
  for (const branch of text.matchAll(scqubitsBranch)) {
    for (const field of branch[0].matchAll(scqubitsField)) {
      const [whole, name = "", value = ""] = field;
      const end = branch.index + field.index + whole.length;
      places.push({ name, from: end - value.length, to: end });
    }
  }
  return places;
}

function locate(text: string): Map<string, Span[]> {
  const values = yamlValues(text);
  const places = values.length > 0 ? values.flatMap(yamlPlace) : scqubitsPlaces(text);
  const spans = new Map<string, Span[]>();
  for (const place of places) spans.set(place.name, [...(spans.get(place.name) ?? []), place]);
  return spans;
}

export function writtenValues(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const [name, spans] of locate(text)) values.set(name, spans.map(({ from, to }) => text.slice(from, to)).join());
  return values;
}

/** Where the parameters that an expression names are written, and those that they name in turn. */
export function valuesBehind(text: string, expression: string): Map<string, Span[]> {
  const all = locate(text);
  const found = new Map<string, Span[]>();
  const expressions = [expression];
  for (const each of expressions) {
    for (const name of each.match(/[\p{L}_][\p{L}\d_]*/gu) ?? []) {
      const spans = all.get(name);
      if (!spans || found.has(name)) continue;
      found.set(name, spans);
      expressions.push(...spans.map(({ from, to }) => text.slice(from, to)));
    }
  }
  return found;
}

export interface Rewritten {
  text: string;
  /** The names that the text had a place for. */
  written: string[];
}

export function rewrite(original: string, values: Map<string, string>): Rewritten {
  const spans = locate(original);
  const edits = [...values].flatMap(([name, value]) => (spans.get(name) ?? []).map((span) => ({ ...span, value })));

  // From the end, so that no edit moves the place of one still to come.
  edits.sort((a, b) => b.from - a.from);
  let text = original;
  for (const { from, to, value } of edits) text = text.slice(0, from) + value + text.slice(to);
  return { text, written: [...values.keys()].filter((name) => spans.has(name)) };
}
