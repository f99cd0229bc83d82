// Turns a sweep's tables into lines.
import { column, type Sweep } from "../api";
import type { Range } from "../state/draft";
import type { Values } from "./figure";

export function nearest(values: Values, target: number): number {
  return values.reduce<number>(
    (best, value, i) =>
      Math.abs((value ?? Infinity) - target) < Math.abs((values[best] ?? Infinity) - target) ? i : best,
    0,
  );
}

export function multistableRanges({ ground }: Sweep): Range[] {
  const x = ground[0]?.values ?? [],
    minima = ground.at(-1)?.values ?? [],
    ranges: Range[] = [];
  minima.forEach((count, i) => {
    if ((count ?? 0) < 2) return;
    if ((minima[i - 1] ?? 0) < 2) ranges.push([x[i]!, x[i]!]);
    ranges.at(-1)![1] = x[i]!;
  });
  return ranges;
}

/** The ground state's line, broken where it jumps from one minimum to another. */
export function groundLine({ ground }: Sweep, values: Values) {
  const along = ground[0]?.values ?? [],
    minima = ground.at(-1)?.values ?? [],
    x: (number | null)[] = [],
    y: (number | null)[] = [];
  const step = (i: number) => Math.abs((values[i] ?? NaN) - (values[i - 1] ?? NaN));
  values.forEach((value, i) => {
    if (
      (minima[i] ?? 0) > 1 &&
      step(i) > 10 * Math.min(step(i - 1), step(i + 1)) &&
      step(i) > 5 * Math.min(step(i - 2), step(i + 2))
    ) {
      x.push(null);
      y.push(null);
    }
    x.push(along[i] ?? null);
    y.push(value);
  });
  return { x, y };
}

/** Every minimum's branch, one after another with breaks between. */
export function branchLines({ branches }: Sweep, quantity: string) {
  const along = branches[0]?.values ?? [],
    values = column(branches.slice(1), quantity)?.values ?? [],
    rows = new Map<number | null, number[]>();
  branches.at(-3)?.values.forEach((branch, row) => rows.get(branch)?.push(row) ?? rows.set(branch, [row]));
  const pick = (from: Values) =>
    [...rows.values()].flatMap((branch) => [...branch.map((row) => from[row] ?? null), null]);
  return { x: pick(along), y: pick(values) };
}
