import assert from "node:assert/strict";
import { test } from "node:test";
import { csvText } from "../src/export/csv";

const oneColumn = (name: string, unit = "") => csvText([{ name, unit, values: [1.5, null] }]);

test("only a header that is not pure ASCII gets a byte-order mark", () => {
  assert.equal(oneColumn("phi", "Phi0"), "phi [Phi0]\n1.5\nnan\n");
  assert.equal(oneColumn("φ", "Phi0"), "\uFEFFφ [Phi0]\n1.5\nnan\n");
  assert.equal(oneColumn("d(f, µ)"), '\uFEFF"d(f, µ)"\n1.5\nnan\n');
});

test("a heading is never read as a formula", () => {
  assert.equal(oneColumn("-kerr"), "'-kerr\n1.5\nnan\n");
});
