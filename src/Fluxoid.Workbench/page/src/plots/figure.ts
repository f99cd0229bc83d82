// What a plot shows, and how it is painted. uPlot gives the axes and cursor; its own series cannot double back, as these curves do.
import type uPlot from "uplot";
import type { Point } from "../schematic/geometry";
import type { Range } from "../state/draft";
import { colour } from "../state/theme";
import { simplify } from "./simplify";

export type Values = readonly (number | null)[];

/** A null in y breaks the line. Colours are names in the style sheet. */
export interface Line {
  x: Values;
  y: Values;
  colour: string;
  width: number;
  alpha?: number;
  dashed?: boolean;
  fillTo?: number;
}
export interface Dot {
  x: number;
  y: number;
  colour: string;
  shape?: "diamond" | "square";
  hollow?: boolean;
}
export interface Rule {
  x: number;
  colour: string;
  dashed?: boolean;
}
export interface Figure {
  x: Range;
  y: Range;
  lines: Line[];
  dots?: Dot[];
  rules?: Rule[];
  bands?: Range[];
}

export const seriesColour = (index: number) => `series-${index % 6}`;
export const scaled = (values: Values, factor: number) =>
  values.map((value) => (value === null ? null : value * factor));

/** The span of some values. If asked, the far tails are left out, as a pole would flatten everything else. */
export function bounds(values: Values, clipPoles = false): Range {
  const sorted = new Float64Array(values.filter((value) => value !== null)).sort(),
    at = (share: number) => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const bulk = clipPoles ? at(0.95) - at(0.05) : 0;
  return bulk > 0 ? [Math.max(at(0), at(0.05) - 2 * bulk), Math.min(at(1), at(0.95) + 2 * bulk)] : [at(0), at(1)];
}

/** An axis that holds these values with a margin. */
export function extent(values: Values): Range {
  const [low, high] = bounds(values),
    size = Math.max(-low, high);
  const margin = high - low > 1e-9 * size ? 0.08 * (high - low) : 0.1 * size || 1;
  return [low - margin, high + margin];
}

export function paint(plot: uPlot, figure: Figure) {
  const {
      ctx: pen,
      bbox: { left, top, width, height },
    } = plot,
    ratio = devicePixelRatio;
  const x = (value: number) => plot.valToPos(value, "x", true),
    y = (value: number) => Math.max(-1e5, Math.min(1e5, plot.valToPos(value, "y", true)));
  const style = (name: string, thickness: number, dashed = false) => {
    pen.strokeStyle = pen.fillStyle = colour(name);
    pen.lineWidth = thickness * ratio;
    pen.setLineDash(dashed ? [4 * ratio, 3 * ratio] : []);
    pen.beginPath();
  };
  pen.save();
  pen.lineJoin = "round";
  pen.beginPath();
  pen.rect(left - 5 * ratio, top, width + 10 * ratio, height);
  pen.clip();
  style("band", 0);
  for (const [from, to] of figure.bands ?? []) pen.fillRect(x(from), top, Math.max(ratio, x(to) - x(from)), height);
  if (figure.y[0] < 0 && figure.y[1] > 0) {
    style("zero", 1);
    pen.fillRect(left, Math.round(y(0)), width, ratio);
  }
  for (const rule of figure.rules ?? []) {
    style(rule.colour, 1, rule.dashed);
    pen.moveTo(x(rule.x), top);
    pen.lineTo(x(rule.x), top + height);
    pen.stroke();
  }
  for (const line of figure.lines) {
    style(line.colour, line.width, line.dashed);
    pen.globalAlpha = line.alpha ?? 1;
    const runs: Point[][] = [];
    line.y.forEach((value, i) => {
      if (value !== null && line.y[i - 1] == null) runs.push([]);
      if (value !== null) runs.at(-1)!.push([x(line.x[i] ?? 0), y(value)]);
    });
    for (const run of runs) simplify(run, 0.12).forEach((point, i) => pen[i === 0 ? "moveTo" : "lineTo"](...point));
    pen.stroke();
    if (line.fillTo === undefined) continue;
    pen.lineTo(x(line.x.at(-1) ?? 0), y(line.fillTo));
    pen.lineTo(x(line.x[0] ?? 0), y(line.fillTo));
    pen.globalAlpha = 0.2;
    pen.fill();
  }
  pen.globalAlpha = 1;
  for (const dot of figure.dots ?? []) {
    const [across, up, radius] = [x(dot.x), y(dot.y), (dot.shape === "diamond" ? 5.5 : 4.5) * ratio];
    style(dot.colour, 1.5);
    const corners = dot.shape ? 4 : 24,
      first = dot.shape === "square" ? 0.5 : 0;
    for (let i = first; i < corners; i++)
      pen.lineTo(
        across + radius * Math.cos((2 * Math.PI * i) / corners),
        up + radius * Math.sin((2 * Math.PI * i) / corners),
      );
    pen.closePath();
    pen[dot.hollow ? "fillStyle" : "strokeStyle"] = colour("panel");
    pen.fill();
    pen.stroke();
  }
  pen.restore();
}
