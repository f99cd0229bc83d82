// Turns a sweep over two parameters into a picture.
import type { Column, Sweep } from "../api";
import { scaleFor, type Scale } from "../format";
import { withoutNoise } from "../noise";
import { largest, scaled, type Range } from "../numbers";
import type { Picture } from "./figure";
import { spanToShow } from "./ranges";

export interface Grid {
  columns: number;
  rows: number;
}

/** Values of both signs get colours that part at zero, if the smaller side reaches this share of the larger. */
const leastOtherSide = 0.02;

/** For each cell, the row of the table that stands for it: its own, or that of the nearest on a coarser grid. */
function owners(cells: number[], { columns, rows }: Grid): (number | undefined)[] {
  const rowOf = new Map(cells.map((cell, row) => [cell, row]));
  const snap = (index: number, stride: number, count: number) =>
    Math.min(count - 1, stride * Math.round(index / stride));
  return Array.from({ length: columns * rows }, (_, cell) => {
    for (let stride = 1; stride < 2 * Math.max(columns, rows); stride *= 2) {
      const near = snap(Math.floor(cell / columns), stride, rows) * columns + snap(cell % columns, stride, columns);
      if (rowOf.has(near)) return rowOf.get(near);
    }
    return undefined;
  });
}

function colourSpan([low, high]: Range): Range {
  const size = largest([low, high]) || 1;
  const hasBothSigns = Math.min(-low, high) > leastOtherSide * size;
  if (hasBothSigns || (low === 0 && high === 0)) return [-size, size];
  return low < high ? [low, high] : [low - size / 10, high + size / 10];
}

export function pictureOf(answer: Sweep, data: Column, grid: Grid): { picture: Picture; scale: Scale } {
  const clean = withoutNoise(data.values, data.unit);
  const [low, high] = colourSpan(spanToShow(clean, data.unit));
  const scale = scaleFor(largest(clean) && largest([low, high]), data.unit);
  const values = scaled(clean, scale.factor);
  const doubted = new Set(answer.doubted.find(({ name }) => name === data.name)?.rows);
  const rows = owners(answer.cells ?? [], grid);
  const picture: Picture = {
    columns: grid.columns,
    values: rows.map((row) => values[row ?? -1] ?? null),
    doubted: rows.map((row) => doubted.has(row ?? -1)),
    span: [low * scale.factor, high * scale.factor],
  };
  return { picture, scale };
}
