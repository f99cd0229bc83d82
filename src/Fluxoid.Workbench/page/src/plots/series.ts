// The curves of one sweep plot.
import type { Column, Sweep } from "../api";
import { scaleFor, type Scale } from "../format";
import { withoutNoise } from "../noise";
import { largest, nearest, scaled, type Range } from "../numbers";
import { branchLines, groundLine } from "./branches";
import type { Line, Path, Tag } from "./figure";
import { extent, spanToShow, spanWithoutPoles } from "./ranges";

/** One quantity: its values in the ground state, along the swept parameter's, and the sweep that they came from. */
export interface Series {
  quantity: string;
  colour: string;
  ofLevels: boolean;
  answer: Sweep;
  along: Column;
  data: Column;
}

/** Lines and their axis, both multiplied by the scale's factor. */
export interface Curves {
  scale: Scale;
  y: Range;
  lines: Line[];
  tags: Tag[];
}

const groundStyle = { width: 2.2 };
const otherMinimaStyle = { width: 1.2, alpha: 0.55 };

/**
 * How far other minima may widen the view, in heights of the ground state's curve. Their poles must not squash it;
 * energies have no poles, and lie well above it.
 */
const otherMinimaReach = { usual: 1, energy: 6 };

export const groundAt = (series: Series, x: number) => series.data.values[nearest(series.along.values, x)];

/** The curve as it is drawn, between its points. Outside them it has no value. */
export function curveAt({ along, data }: Pick<Series, "along" | "data">, x: number): number | null {
  const after = along.values.findIndex((each) => each !== null && each >= x);
  if (along.values[after] === x) return data.values[after] ?? null;
  const [x0, x1, y0, y1] = [along.values[after - 1], along.values[after], data.values[after - 1], data.values[after]];
  return x0 == null || x1 == null || y0 == null || y1 == null ? null : y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

const cleaned = (path: Path, unit: string): Path => ({ ...path, y: withoutNoise(path.y, unit) });

function viewOf(series: Series[], otherMinima: Path[]): Range {
  const ground = series.flatMap((each) => each.data.values);
  const others = otherMinima.flatMap((line) => line.y);
  const [low, high] = spanToShow(ground, series[0]?.data.unit ?? "");
  if (others.length === 0) return extent([low, high]);

  const [lowest, highest] = spanWithoutPoles(ground.concat(others));
  const onlyEnergy = series.every((each) => each.quantity === "energy");
  const heights = onlyEnergy ? otherMinimaReach.energy : otherMinimaReach.usual;
  const reach = high === low ? Infinity : heights * (high - low);
  return extent([low, high, Math.max(lowest, low - reach), Math.min(highest, high + reach)]);
}

/** A level is its ket, and one excitation is its part's name. */
function shortName(quantity: string): string {
  return quantity.replace(/^level\((\d+)\)$/, "|$1⟩").replace(/^dressed\(([^,]+), 1\)$/, "$1");
}

/** Several curves in one plot get their names, each at a place of its own along the axis. */
function tagsOf(series: Series[], factor: number): Tag[] {
  if (series.length < 2) return [];
  return series.flatMap((each, index) => {
    const [from, to] = [each.along.values[0] ?? 0, each.along.values.at(-1) ?? 0];
    const row = nearest(each.along.values, from + ((to - from) * (index + 0.6)) / (series.length + 0.5));
    const [x, y] = [each.along.values[row], each.data.values[row]];
    return x == null || y == null ? [] : [{ x, y: y * factor, text: shortName(each.quantity), colour: each.colour }];
  });
}

export function curvesOf(series: Series[]): Curves {
  const otherMinima = series.map(({ answer, quantity, colour, data }) => ({
    ...cleaned(branchLines(answer, quantity), data.unit),
    colour,
    ...otherMinimaStyle,
  }));
  const ground = series.map(({ answer, data, colour, ofLevels }) => ({
    ...groundLine(answer, data.values, ofLevels),
    colour,
    ...groundStyle,
  }));
  const [low, high] = viewOf(series, otherMinima);
  const isZero = [...ground, ...otherMinima].every((line) => largest(line.y) === 0);
  const scale = scaleFor(isZero ? 0 : Math.max(-low, high), series[0]?.data.unit ?? "");
  return {
    scale,
    y: [low * scale.factor, high * scale.factor],
    lines: [...otherMinima, ...ground].map((line) => ({ ...line, y: scaled(line.y, scale.factor) })),
    tags: tagsOf(series, scale.factor),
  };
}
