import assert from "node:assert/strict";
import { test } from "node:test";
import { simplify } from "../src/plots/simplify";
import type { Point } from "../src/geometry";

test("thinning a line keeps its ends, a spike one point wide, and a turn straight back", () => {
  const spike = Array.from({ length: 101 }, (_, x): Point => [x, x === 30 ? 0.5 : 0]);
  assert.deepEqual(
    simplify(spike, 0.1).map(([x]) => x),
    [0, 29, 30, 31, 100],
  );
  assert.deepEqual(
    simplify(
      [
        [0, 0],
        [1, 0],
        [5, 0],
        [2, 0],
      ],
      0.1,
    ),
    [
      [0, 0],
      [5, 0],
      [2, 0],
    ],
  );
});
