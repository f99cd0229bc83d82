// The look of a plot's axes. Sizes are in CSS pixels.
import type uPlot from "uplot";
import { numberText, numberTextTo } from "../format";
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

/** In steps between ticks: a step of 0.25 needs two digits. */
const tickResolution = 0.05;

/** The y axis is this wide, so that stacked plots line up, unless its numbers need more. */
const yAxis = { leastSize: 50, perCharacter: 7, gap: 6 };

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
  values: (_plot, ticks, _axis, _space, step) =>
    ticks.map((tick) => numberTextTo(tick * factor, step * factor * tickResolution)),
});

const inPi: uPlot.Axis = {
  ...plain,
  splits: (_plot, _axis, low, high) => piTicks(low, high),
  values: (_, ticks) => ticks.map(piText),
};

const labelled = (label?: string): uPlot.Axis => ({ label, labelSize: 17, labelFont: "12px system-ui, sans-serif" });

/** uPlot first asks before it has any numbers. */
function roomFor(_plot: uPlot, numbers: string[] | null): number {
  const longest = Math.max(0, ...(numbers ?? []).map((text) => text.length));
  return Math.max(yAxis.leastSize, yAxis.gap + yAxis.perCharacter * longest);
}

export function axesFor({ xLabel, yLabel, xFactor, yFactor, angle }: AxisOptions): uPlot.Axis[] {
  const x = { ...(angle ? inPi : inUnits(xFactor)), ...labelled(xLabel), size: 19 };
  const y = { ...inUnits(yFactor), ...labelled(yLabel), size: roomFor, space: 26 };
  return [x, y];
}
