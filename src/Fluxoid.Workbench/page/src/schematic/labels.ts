// Puts each label where it covers least.
import { direction, distance, normal, segmentsOf, step, type Point } from "../geometry";
import type { Layout } from "./wiring";

/** A label's middle, and half its width and height. */
export interface Spot {
  at: Point;
  half: Point;
}

export interface Label {
  lines: string[];
  anchor: Point;
  /** The ways from the anchor to try, best first. */
  directions: Point[];
  /** From the anchor to the label's nearest edge. */
  reach: number;
}

export const lineHeight = 13.5;

/** The mean, in the drawing's font. */
const letterWidth = 6.8;

// What is drawn is stood in for by specks of ink, close enough that no label fits between them.
const wireSpeckGap = 5;
const symbolSpecks = { aside: [-11, -5, 5, 11], ahead: [-12, -4, 4, 12] };

/** Ink this near to a label counts as covered. */
const inkClearance: Point = [2, 1];

/** In specks: covering another label is about as bad as covering a whole symbol. */
const labelOverlapCost = 12;

function inkOf({ rails, branches }: Layout): Point[] {
  const ink: Point[] = [];
  const segments = [...rails, ...branches.flatMap((branch) => segmentsOf(branch.wire))];
  for (const [from, to] of segments) {
    const way = direction(from, to);
    for (let far = 0; far <= distance(from, to); far += wireSpeckGap) ink.push(step(from, way, far));
  }
  for (const { at, along } of branches) {
    for (const ahead of symbolSpecks.ahead) {
      const onWire = step(at, along, ahead);
      for (const aside of symbolSpecks.aside) ink.push(step(onWire, normal(along), aside));
    }
  }
  return ink;
}

function overlap(a: Spot, b: Spot): boolean {
  const near = (axis: 0 | 1) => Math.abs(a.at[axis] - b.at[axis]) < a.half[axis] + b.half[axis];
  return near(0) && near(1);
}

export class LabelPlacer {
  readonly placed: Spot[] = [];
  private readonly ink: Point[] | null;

  /** Without `avoidOverlaps`, which is slow on a large drawing, each label takes its first direction. */
  constructor(layout: Layout, { avoidOverlaps }: { avoidOverlaps: boolean }) {
    this.ink = avoidOverlaps ? inkOf(layout) : null;
  }

  place({ lines, anchor, directions, reach }: Label): Spot {
    const longest = Math.max(...lines.map((line) => line.length));
    const half: Point = [(letterWidth * longest) / 2, (lineHeight * lines.length) / 2];
    const spots = directions.map((way): Spot => {
      const toMiddle = reach + Math.abs(way[0]) * half[0] + Math.abs(way[1]) * half[1];
      return { at: step(anchor, way, toMiddle), half };
    });
    const costs = spots.map((spot) => this.cost(spot));
    const best = spots[costs.indexOf(Math.min(...costs))]!;
    this.placed.push(best);
    return best;
  }

  private cost(spot: Spot): number {
    if (!this.ink) return 0;
    const specks = this.ink.filter((at) => overlap(spot, { at, half: inkClearance }));
    const labels = this.placed.filter((other) => overlap(spot, other));
    return specks.length + labelOverlapCost * labels.length;
  }
}
