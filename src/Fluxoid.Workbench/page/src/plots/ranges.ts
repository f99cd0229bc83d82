// Chooses the stretch of an axis to show.
import type { Values } from "../api";
import type { Range } from "../numbers";

/**
 * The bulk of some values is all but a share at each end. A tail of over `pole` bulks is taken for a pole, and is shown
 * to `reach` bulks. A shorter one is a peak.
 */
const bulk = { low: 0.05, high: 0.95, pole: 5, reach: 2 };

/** In dB below the top: a zero of transmission has no floor. */
const deepestDip = 40;

/** Values that differ by less than this share of their size are one constant, with rounding. */
const flatness = 1e-9;

/** The room around a curve, as a share of its height; and around a constant, as a share of its size. */
const margins = { curve: 0.08, constant: 0.1 };

/** Gives the value below which a share of them lie. */
function quantiles(values: Values): (share: number) => number {
  const sorted = new Float64Array(values.filter((value) => value !== null)).sort();
  return (share) => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
}

/** The span of some values without their far tails, as a pole would flatten everything else. */
export function spanWithoutPoles(values: Values): Range {
  const at = quantiles(values);
  const [low, high] = [at(bulk.low), at(bulk.high)];
  const size = high - low;
  if (!(size > 0)) return [at(0), at(1)];
  const shown = (tail: number) => (tail > bulk.pole * size ? bulk.reach * size : tail);
  return [low - shown(low - at(0)), high + shown(at(1) - high)];
}

/** The same, but that in decibels a narrow peak or dip is what one came to see. */
export function spanToShow(values: Values, unit: string): Range {
  if (unit !== "dB") return spanWithoutPoles(values);
  const at = quantiles(values);
  return [Math.max(at(0), at(1) - deepestDip), at(1)];
}

/** An axis that holds these values with a margin. */
export function extent(values: Values): Range {
  const at = quantiles(values);
  const low = at(0);
  const high = at(1);
  const size = Math.max(-low, high);
  const varies = high - low > flatness * size;
  const margin = varies ? margins.curve * (high - low) : margins.constant * size || 1;
  return [low - margin, high + margin];
}
