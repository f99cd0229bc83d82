// Numbers and units as people write them.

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

export const unitText = (unit: string) => unit.replaceAll("Phi0", "Φ₀").replace(/^u(?=[AHFsV]$)/, "µ");

export function numberText(value: number | null | undefined, digits = 5): string {
  if (value == null || !Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits)),
    size = Math.abs(rounded);
  return (
    size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential().replace("+", "") : String(rounded)
  ).replaceAll("-", "−");
}

export interface Scale {
  factor: number;
  unit: string;
}

/** The prefix that suits values of about this size, given in one of the library's output units. */
export function scaleFor(size: number, unit: string): Scale {
  const match = /^(GHz|A|H|F|s)(\/.*)?$/.exec(unit);
  if (!match || !(size > 0 && Number.isFinite(size))) return { factor: 1, unit: unitText(unit) };
  const hertz = match[1] === "GHz",
    base = hertz ? 9 : 0;
  const power = Math.min(
    base,
    Math.max(hertz ? 0 : match[1] === "A" ? -12 : -18, 3 * Math.floor(Math.log10(size * 1.00001) / 3) + base),
  );
  return {
    factor: 10 ** (base - power),
    unit: `${prefixes.get(power)}${hertz ? "Hz" : match[1]}${unitText(match[2] ?? "")}`,
  };
}

export const largest = (values: readonly (number | null)[]) =>
  values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);

export function valueText(value: number | null | undefined, unit: string, digits = 5): string {
  if (value == null) return "–";
  const scale = scaleFor(Math.abs(value), unit);
  return `${numberText(value * scale.factor, digits)} ${scale.unit}`.trim();
}

export const axisText = (name: string, unit: string) => (unit ? `${name} (${unitText(unit)})` : name);
