import assert from "node:assert/strict";
import { test } from "node:test";
import type { Element } from "../src/api";
import { distance, distanceToSegment } from "../src/geometry";
import { layOut } from "../src/schematic/layout";

const junction = (from: number, to: number, i: number): Element => ({
  name: `J${i}`,
  type: "junction",
  from: `${from}`,
  to: `${to}`,
  count: 1,
  values: [],
});

test("in any graph, each element joins its own nodes and its symbol is clear of the others", () => {
  let seed = 1;
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
  for (let trial = 0; trial < 150; trial++) {
    const nodes = 2 + random(10);
    const elements = Array.from({ length: 1 + random(2 * nodes) }, (_, i) => {
      const from = random(nodes);
      return junction(from, (from + 1 + random(nodes - 1)) % nodes, i);
    });
    const { branches, joints, rails } = layOut(elements, null);
    const graph = elements.map((each) => `${each.from}-${each.to}`).join(" ");
    assert.deepEqual(
      branches.map((branch) => branch.element.name).sort(),
      elements.map((element) => element.name).sort(),
      graph,
    );
    for (const branch of branches) {
      for (const [node, end] of [
        [branch.element.from, branch.wire[0]!],
        [branch.element.to, branch.wire.at(-1)!],
      ] as const) {
        const touched = joints.filter((joint, i) => distanceToSegment(end, ...(rails[i] ?? [joint.at, joint.at])) < 1);
        assert.deepEqual(
          touched.map((joint) => joint.name),
          [node],
          graph,
        );
      }
      for (const other of branches.filter((each) => each !== branch)) {
        assert.ok(
          distance(branch.at, other.at) > 40 &&
            other.wire.slice(1).every((end, i) => distanceToSegment(branch.at, other.wire[i]!, end) > 15),
          graph,
        );
      }
    }
  }
});
