// The look of a plot's axes. Sizes are in CSS pixels.
import type uPlot from "uplot";
import { numberText } from "../format";
import { colour } from "../state/theme";

export interface AxisOptions {
  xLabel?: string;
  yLabel?: string;
  /** What each axis's numbers are multiplied by, to be in the unit of its label. */
  xFactor?: number;
  yFactor?: number;
  /** Whether x is a phase, to be ticked in multiples of π. */
  angle?: boolean;
}

/** Enough to tell the ticks apart on a curve that is nearly flat. */
const tickDigits = 7;
const mostPiSteps = 8;

/** In steps: keeps a tick that rounding has put just outside the range. */
const endSlack = 1e-6;

function piTicks(low: number, high: number): number[] {
  const step = Math.PI * Math.ceil((high - low) / Math.PI / mostPiSteps);
  const first = Math.ceil(low / step - endSlack);
  const last = Math.floor(high / step + endSlack);
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => (first + i) * step);
}

function piText(tick: number): string {
  const multiple = numberText(tick / Math.PI, 4);
  return multiple === "0" ? "0" : `${multiple.replace(/^(−?)1$/, "$1")}π`;
}

const plain: uPlot.Axis = {
  font: "11px system-ui, sans-serif",
  gap: 3,
  stroke: () => colour("muted"),
  ticks: { show: false },
  grid: { stroke: () => colour("grid"), width: 1 },
};

const inUnits = (factor = 1): uPlot.Axis => ({
  ...plain,
  values: (_, ticks) => ticks.map((tick) => numberText(tick * factor, tickDigits)),
});

const inPi: uPlot.Axis = {
  ...plain,
  splits: (_plot, _axis, low, high) => piTicks(low, high),
  values: (_, ticks) => ticks.map(piText),
};

const labelled = (label?: string): uPlot.Axis => ({ label, labelSize: 17, labelFont: "12px system-ui, sans-serif" });

export function axesFor({ xLabel, yLabel, xFactor, yFactor, angle }: AxisOptions): uPlot.Axis[] {
  const x = { ...(angle ? inPi : inUnits(xFactor)), ...labelled(xLabel), size: 19 };
  const y = { ...inUnits(yFactor), ...labelled(yLabel), size: 50, space: 26 };
  return [x, y];
}
