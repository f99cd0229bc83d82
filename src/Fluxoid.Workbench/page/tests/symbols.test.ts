import assert from "node:assert/strict";
import { test } from "node:test";
import type { Element } from "../src/api";
import { captionsOf } from "../src/schematic/captions";
import { glyphOf } from "../src/schematic/symbols";

function element(type: string, given: Record<string, string> = {}): Element {
  const values = Object.entries(given).map(([name, text]) => ({ name, text }));
  return { name: "X", type, from: "a", to: "b", count: 1, values };
}

const cell = (type: string): Element => ({ ...element(type), cell: { port: ["1", "2"], elements: [] } });
const detail = (of: Element) => captionsOf(of, { crowded: false }).detail;

test("each kind of element has a symbol of its own", () => {
  const kinds = [
    ...["junction", "nanowire", "inductor", "capacitor", "current"].map((type) => element(type)),
    element("inductor", { Istar: "1 uA" }),
    element("nonlinear", { energy: "-E * cos(x)", periodic: "true" }),
    element("nonlinear", { energy: "E * x^4", range: "3 rad" }),
    cell("snail"),
  ];
  assert.equal(new Set(kinds.map((each) => glyphOf(each).path)).size, kinds.length);
});

test("a cell that is called nonlinear is drawn as a cell", () => {
  assert.deepEqual(glyphOf(cell("nonlinear")), glyphOf(cell("snail")));
  assert.equal(detail(cell("nonlinear")), "nonlinear");
});

test("a long law is cut short in its label", () => {
  assert.equal(detail(element("nonlinear", { energy: "-E1 * cos(x) - E2 * cos(2 * x)" })), "U: -E1*cos(x)…");
});
