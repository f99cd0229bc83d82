// The curves of one sweep plot.
import type { Column, Sweep } from "../api";
import { scaleFor, type Scale } from "../format";
import { nearest, scaled, type Range } from "../numbers";
import { branchLines, groundLine } from "./branches";
import type { Line, Path } from "./figure";
import { extent, spanWithoutPoles } from "./ranges";

/** One quantity: its values in the ground state, along the swept parameter's, and the sweep that they came from. */
export interface Series {
  quantity: string;
  colour: string;
  answer: Sweep;
  along: Column;
  data: Column;
}

/** Lines and their axis, both multiplied by the scale's factor. */
export interface Curves {
  scale: Scale;
  y: Range;
  lines: Line[];
}

const groundStyle = { width: 2.2 };
const otherMinimaStyle = { width: 1.2, alpha: 0.55 };

/**
 * How far other minima may widen the view, in heights of the ground state's curve. Their poles must not squash it;
 * energies have no poles, and lie well above it.
 */
const otherMinimaReach = { usual: 1, energy: 6 };

export const groundAt = (series: Series, x: number) => series.data.values[nearest(series.along.values, x)];

function viewOf(series: Series[], otherMinima: Path[]): Range {
  const ground = series.flatMap((each) => each.data.values);
  const others = otherMinima.flatMap((line) => line.y);
  const [low, high] = spanWithoutPoles(ground);
  if (others.length === 0) return extent([low, high]);

  const [lowest, highest] = spanWithoutPoles(ground.concat(others));
  const onlyEnergy = series.every((each) => each.quantity === "energy");
  const heights = onlyEnergy ? otherMinimaReach.energy : otherMinimaReach.usual;
  const reach = high === low ? Infinity : heights * (high - low);
  return extent([low, high, Math.max(lowest, low - reach), Math.min(highest, high + reach)]);
}

export function curvesOf(series: Series[]): Curves {
  const otherMinima = series.map(({ answer, quantity, colour }) => ({
    ...branchLines(answer, quantity),
    colour,
    ...otherMinimaStyle,
  }));
  const ground = series.map(({ answer, data, colour }) => ({
    ...groundLine(answer, data.values),
    colour,
    ...groundStyle,
  }));
  const [low, high] = viewOf(series, otherMinima);
  const scale = scaleFor(Math.max(-low, high), series[0]?.data.unit ?? "");
  return {
    scale,
    y: [low * scale.factor, high * scale.factor],
    lines: [...otherMinima, ...ground].map((line) => ({ ...line, y: scaled(line.y, scale.factor) })),
  };
}
