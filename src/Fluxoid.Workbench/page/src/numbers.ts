// Arithmetic on numbers and columns of them.
import type { Column, Values } from "./api";

export type Range = [low: number, high: number];

export const column = (table: Column[] | undefined, name: string) => table?.find((each) => each.name === name);
export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));
export const toDigits = (value: number, digits: number) => Number(value.toPrecision(digits));
export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
export const mean = (values: number[]) => sum(values) / values.length;
export const span = (values: readonly number[]): Range => [Math.min(...values), Math.max(...values)];
export const scaled = (values: Values, factor: number) =>
  values.map((value) => (value === null ? null : value * factor));

/** Enough digits for any purpose, and few enough to drop the noise of binary fractions. */
export const cleanDigits = 12;

/** The largest size among some values. */
export const largest = (values: Values) =>
  values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

/** The index of the first value that is nearest to the target. */
export function nearest(values: Values, target: number): number {
  const miss = (index: number) => Math.abs((values[index] ?? Infinity) - target);
  let best = 0;
  for (let index = 1; index < values.length; index++) {
    if (miss(index) < miss(best)) best = index;
  }
  return best;
}
