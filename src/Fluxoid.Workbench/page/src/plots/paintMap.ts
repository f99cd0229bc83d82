// Paints a picture over a plot's area, with its colour bar in the right margin.
import type uPlot from "uplot";
import { numberTextTo } from "../format";
import { clamp } from "../numbers";
import { colour } from "../state/theme";
import type { Picture } from "./figure";

/** In CSS pixels. */
const bar = { gap: 8, width: 10, textGap: 4, fontSize: 11 };
export const colourBarRoom = 84;

/** A map's numbers are written to this share of the span of its colours. */
export const mapResolution = 2e-3;

type Rgb = [number, number, number];

/** Even samples of viridis, and of a blue-to-red scale that is pale at zero. */
const palettes: Record<"oneSign" | "bothSigns", Rgb[]> = {
  oneSign: [
    [68, 1, 84],
    [59, 82, 139],
    [33, 145, 140],
    [94, 201, 98],
    [253, 231, 37],
  ],
  bothSigns: [
    [30, 80, 170],
    [130, 175, 220],
    [245, 245, 245],
    [235, 150, 120],
    [175, 30, 40],
  ],
};

function shade(palette: Rgb[], share: number): number[] {
  const place = clamp(share, 0, 1) * (palette.length - 1);
  const below = Math.min(Math.floor(place), palette.length - 2);
  return palette[below]!.map((part, i) => part + (place - below) * (palette[below + 1]![i]! - part));
}

/** A canvas with a pixel for each cell, which is clear where it is given no colour. */
function bitmap(columns: number, count: number, colourAt: (cell: number) => number[] | null): HTMLCanvasElement {
  const rows = count / columns;
  const image = new ImageData(columns, rows);
  for (let cell = 0; cell < count; cell++) {
    const rgb = colourAt(cell);
    const fromTop = rows - 1 - Math.floor(cell / columns);
    if (rgb) image.data.set([...rgb, 255], 4 * (fromTop * columns + (cell % columns)));
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  canvas.getContext("2d")!.putImageData(image, 0, 0);
  return canvas;
}

export function paintMap({ ctx: pen, bbox }: uPlot, { columns, values, doubted, span }: Picture, hatch: CanvasPattern) {
  const [low, high] = span;
  const palette = low === -high ? palettes.bothSigns : palettes.oneSign;
  const { left, top, width, height } = bbox;
  pen.save();
  pen.imageSmoothingEnabled = false;
  const cells = bitmap(columns, values.length, (cell) => {
    const value = values[cell];
    return value == null ? null : shade(palette, (value - low) / (high - low));
  });
  pen.drawImage(cells, left, top, width, height);

  const [wide, tall] = [width / columns, (height * columns) / values.length];
  pen.beginPath();
  doubted.forEach((isDoubted, cell) => {
    const row = Math.floor(cell / columns);
    if (isDoubted) pen.rect(left + (cell % columns) * wide, top + height - (row + 1) * tall, wide, tall);
  });
  pen.fillStyle = hatch;
  pen.fill();

  const ratio = devicePixelRatio;
  const barLeft = left + width + bar.gap * ratio;
  const steps = 64;
  const scale = bitmap(1, steps, (step) => shade(palette, step / (steps - 1)));
  pen.drawImage(scale, barLeft, top, bar.width * ratio, height);
  pen.fillStyle = colour("muted");
  pen.font = `${bar.fontSize * ratio}px system-ui, sans-serif`;
  pen.textAlign = "left";
  for (const [share, baseline] of [
    [0, "bottom"],
    [0.5, "middle"],
    [1, "top"],
  ] as const) {
    pen.textBaseline = baseline;
    const text = numberTextTo(low + share * (high - low), mapResolution * (high - low));
    const textLeft = barLeft + (bar.width + bar.textGap) * ratio;
    pen.fillText(text, textLeft, top + (1 - share) * height, pen.canvas.width - textLeft);
  }
  pen.restore();
}
