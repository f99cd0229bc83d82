// Puts each label where it covers least.
import { direction, distance, normal, plus, type Layout, type Point } from "./geometry";

/** A label's middle, and half its width and height. */
export interface Spot {
  at: Point;
  half: Point;
}

export const lineHeight = 13.5;

export class LabelPlacer {
  readonly placed: Spot[] = [];
  private readonly ink: Point[] = [];

  constructor(
    layout: Layout,
    private readonly careful: boolean,
  ) {
    if (!careful) return;
    const lines = [...layout.rails, ...layout.branches.map((branch) => branch.wire)];
    for (const line of lines) {
      line.slice(1).forEach((to, i) => {
        for (let done = 0; done <= distance(line[i]!, to); done += 5)
          this.ink.push(plus(line[i]!, direction(line[i]!, to), done));
      });
    }
    for (const { at, along } of layout.branches) {
      for (const aside of [-11, -5, 5, 11])
        for (const ahead of [-12, -4, 4, 12]) this.ink.push(plus(plus(at, along, ahead), normal(along), aside));
    }
  }

  /** Tries the directions in order, each with the label's nearest edge `reach` from the anchor. */
  place(anchor: Point, directions: Point[], reach: number, lines: string[]): Spot {
    const half: Point = [3.4 * Math.max(...lines.map((line) => line.length)), (lineHeight * lines.length) / 2];
    const spots = directions.map((way): Spot => ({
      at: plus(anchor, way, reach + Math.abs(way[0]) * half[0] + Math.abs(way[1]) * half[1]),
      half,
    }));
    const within = (a: Point, b: Point, more: Point) =>
      Math.abs(a[0] - b[0]) < half[0] + more[0] && Math.abs(a[1] - b[1]) < half[1] + more[1];
    const costs = spots.map(({ at }) =>
      this.careful
        ? this.ink.filter((point) => within(at, point, [2, 1])).length +
          12 * this.placed.filter((other) => within(at, other.at, other.half)).length
        : 0,
    );
    const best = spots[costs.indexOf(Math.min(...costs))]!;
    this.placed.push(best);
    return best;
  }
}
