// Tells rounding noise from a small value, so that a quantity which is zero is shown as zero.
import type { Values } from "./api";
import { largest, sum } from "./numbers";

/** By a unit's numerator: the size of what rounding leaves of a difference between ordinary values. */
const rounding = new Map([
  ["GHz", 1e-15],
  ["A", 1e-21],
  ["rad", 1e-14],
  ["dB", 1e-12],
]);

/** Rounding can build up to this many times that. A true value as small is told from it by being smooth. */
const buildUp = 1e5;

/** Noise bends from each point to the next by over this share of its size. */
const leastRoughness = 0.3;

/** Beside its own curve's largest value, one below this share is zero. */
const zeroShare = 1e-12;

/** A difference of levels below this share of their size is the solver's own error. */
const levelsShare = 1e-8;

export const settledDifference = (difference: number, size: number) =>
  Math.abs(difference) < levelsShare * size ? 0 : difference;

const roundingOf = (unit: string) => rounding.get(unit.replace(/\/.*/, "")) ?? 0;

function isRough(values: Values): boolean {
  const known = values.filter((value) => value !== null);
  const bends = known.slice(2).map((value, i) => Math.abs(value - 2 * known[i + 1]! + known[i]!));
  return sum(bends) > leastRoughness * sum(known.map(Math.abs));
}

/** A whole curve, as zeros if it is nothing but noise. */
export function withoutNoise(values: Values, unit: string): Values {
  const size = largest(values);
  const isNoise = size < roundingOf(unit) || (size < buildUp * roundingOf(unit) && isRough(values));
  return values.map((value) => (value !== null && (isNoise || Math.abs(value) < zeroShare * size) ? 0 : value));
}

/** One value, given its curve without noise if it has one. */
export function denoised(value: number | null | undefined, unit: string, curve?: Values) {
  if (value == null) return value;
  const size = curve ? largest(curve) : NaN;
  const floor = size === 0 ? buildUp * roundingOf(unit) : Math.max(roundingOf(unit), zeroShare * size || 0);
  return Math.abs(value) < floor ? 0 : value;
}
