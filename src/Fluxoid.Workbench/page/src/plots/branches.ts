// Turns a sweep's tables into lines.
import type { Column, Sweep, Values } from "../api";
import { column, type Range } from "../numbers";
import type { Path } from "./figure";

// The page's own columns are found by position, since a parameter or quantity may have the same name.
// The ground state's table ends with `minima`, and that of all minima with `branch`, `rank` and `multiplicity`.
const sweptValues = (table: Column[]) => table[0]?.values ?? [];
const minimaCounts = ({ ground }: Sweep) => ground.at(-1)?.values ?? [];
const branchNumbers = ({ branches }: Sweep) => branches.at(-3)?.values ?? [];

export const quantityIn = (table: Column[] | undefined, quantity: string) => column(table?.slice(1), quantity);

/**
 * A step is a jump if it is this many times the smaller of the steps next to it, and of the steps next but one. A
 * steep but smooth curve has large steps beside it too.
 */
const jumpRatios = { next: 10, nextButOne: 5 };

const several = (count: number | null | undefined) => (count ?? 0) > 1;

export function multistableRanges(sweep: Sweep): Range[] {
  const minima = minimaCounts(sweep);
  const ranges: Range[] = [];
  sweptValues(sweep.ground).forEach((x, i) => {
    if (x === null || !several(minima[i])) return;
    if (several(minima[i - 1])) ranges.at(-1)![1] = x;
    else ranges.push([x, x]);
  });
  return ranges;
}

/** The stretches of the rows that pass a test, each reaching halfway to the next point. */
export function rangesOfRows(along: readonly number[], passes: (row: number) => boolean): Range[] {
  const ranges: Range[] = [];
  along.forEach((x, row) => {
    if (!passes(row)) return;
    const halfwayTo = (other: number) => (x + (along[other] ?? x)) / 2;
    if (passes(row - 1)) ranges.at(-1)![1] = halfwayTo(row + 1);
    else ranges.push([halfwayTo(row - 1), halfwayTo(row + 1)]);
  });
  return ranges;
}

/** Where some of these quantities cannot be trusted. */
export function doubtedRanges(sweep: Sweep, quantities: string[]): Range[] {
  const rows = new Set(sweep.doubted.filter(({ name }) => quantities.includes(name)).flatMap((each) => each.rows));
  return rangesOfRows(sweptValues(sweep.ground) as number[], (row) => rows.has(row));
}

function jumpsTo(values: Values, row: number): boolean {
  const stepTo = (i: number) => Math.abs((values[i] ?? NaN) - (values[i - 1] ?? NaN));
  const smallerStep = (away: number) => Math.min(stepTo(row - away), stepTo(row + away));
  return stepTo(row) > jumpRatios.next * smallerStep(1) && stepTo(row) > jumpRatios.nextButOne * smallerStep(2);
}

/** The ground state's line, broken where it jumps from one minimum to another, or a label from level to level. */
export function groundLine(sweep: Sweep, values: Values, ofLevels: boolean): Path {
  const along = sweptValues(sweep.ground);
  const minima = minimaCounts(sweep);
  const x: (number | null)[] = [];
  const y: (number | null)[] = [];
  values.forEach((value, row) => {
    if ((ofLevels || several(minima[row])) && jumpsTo(values, row)) {
      x.push(null);
      y.push(null);
    }
    x.push(along[row] ?? null);
    y.push(value);
  });
  return { x, y };
}

/** Every minimum's branch, one after another with breaks between. */
export function branchLines(sweep: Sweep, quantity: string): Path {
  const rowsByBranch = new Map<number | null, number[]>();
  branchNumbers(sweep).forEach((branch, row) => {
    const rows = rowsByBranch.get(branch) ?? [];
    rows.push(row);
    rowsByBranch.set(branch, rows);
  });
  const inOrder = (values: Values) =>
    [...rowsByBranch.values()].flatMap((rows) => [...rows.map((row) => values[row] ?? null), null]);
  return {
    x: inOrder(sweptValues(sweep.branches)),
    y: inOrder(quantityIn(sweep.branches, quantity)?.values ?? []),
  };
}
