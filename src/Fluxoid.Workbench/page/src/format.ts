// Numbers and units as people write them.
import { clamp, cleanDigits, toDigits } from "./numbers";

const prefixes = new Map([
  [-18, "a"],
  [-15, "f"],
  [-12, "p"],
  [-9, "n"],
  [-6, "µ"],
  [-3, "m"],
  [0, ""],
  [3, "k"],
  [6, "M"],
  [9, "G"],
]);

/** An output unit of the library: its SI symbol, its own power of ten, and the least power in common use. */
interface Prefixable {
  symbol: string;
  power: number;
  leastPower: number;
}

const prefixable = new Map<string, Prefixable>([
  ["GHz", { symbol: "Hz", power: 9, leastPower: 0 }],
  ["A", { symbol: "A", power: 0, leastPower: -12 }],
  ["H", { symbol: "H", power: 0, leastPower: -18 }],
  ["F", { symbol: "F", power: 0, leastPower: -18 }],
  ["s", { symbol: "s", power: 0, leastPower: -18 }],
]);

/** Sizes outside these have too many zeros to count, and get an exponent. */
const plainSizes = { least: 1e-4, limit: 1e7 };

/** Lifts a size that will be rounded up to a power of ten, so that 999.9999 MHz reads 1 GHz and not 1000 MHz. */
const roundingUp = 1.00001;

const missing = "–";

export const unitText = (unit: string) => unit.replaceAll("Phi0", "Φ₀").replace(/^u(?=[AHFsV]$)/, "µ");
export const axisText = (name: string, unit: string) => (unit ? `${name} (${unitText(unit)})` : name);

export function numberText(value: number | null | undefined, digits = 5): string {
  if (value == null || !Number.isFinite(value)) return missing;
  const rounded = toDigits(value, digits);
  const size = Math.abs(rounded);
  const plain = size === 0 || (size >= plainSizes.least && size < plainSizes.limit);
  const text = plain ? String(rounded) : rounded.toExponential().replace("+", "");
  return text.replaceAll("-", "−");
}

/** A number with just the digits that it has down to a resolution, which tells it from its neighbours on a scale. */
export function numberTextTo(value: number | null | undefined, resolution: number): string {
  if (value == null || !(resolution > 0)) return numberText(value);
  const unit = 10 ** Math.floor(Math.log10(resolution));
  return numberText(Math.round(value / unit) * unit, cleanDigits);
}

export interface Scale {
  factor: number;
  unit: string;
}

/** The prefix that suits values of about this size, given in one of the library's output units. */
export function scaleFor(size: number, unit: string): Scale {
  const numerator = unit.replace(/\/.*/, "");
  const base = prefixable.get(numerator);
  if (!base || !(size > 0 && Number.isFinite(size))) return { factor: 1, unit: unitText(unit) };
  const thousands = Math.floor(Math.log10(size * roundingUp) / 3);
  const power = clamp(base.power + 3 * thousands, base.leastPower, base.power);
  const denominator = unitText(unit.slice(numerator.length));
  return { factor: 10 ** (base.power - power), unit: `${prefixes.get(power)}${base.symbol}${denominator}` };
}

/** A parameter keeps the unit of its file. An element's value comes in amperes or the like, and needs a prefix. */
export function scaleOfParameter({ value, unit }: { value: number; unit: string }): Scale {
  return scaleFor(unit.startsWith("GHz") ? 0 : Math.abs(value), unit);
}

export function valueText(value: number | null | undefined, unit: string, digits = 5): string {
  if (value == null) return missing;
  const scale = scaleFor(Math.abs(value), unit);
  return `${numberText(value * scale.factor, digits)} ${scale.unit}`.trim();
}

/** Text cut to a number of characters, the last of them an ellipsis. */
export const shortened = (text: string, most: number) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
