// Paints a figure. uPlot gives the axes and cursor; its own series cannot double back, as these curves do.
import type uPlot from "uplot";
import type { Point } from "../geometry";
import { clamp, type Range } from "../numbers";
import { colour } from "../state/theme";
import type { Dot, Figure, Line, Rule, Tag } from "./figure";
import { paintMap } from "./paintMap";
import { simplify } from "./simplify";

// In CSS pixels.
const dashes = [4, 3];
const dotOutline = 1.5;
const hatchSpacing = 7;
const tag = { fontSize: 11, lift: 4, halo: 3 };

/** Room beside the axes for a dot at either end. */
const overhang = 5;

/** Every dot is a regular polygon. A diamond needs a larger radius to look as big as the others. */
const dotShapes = {
  round: { radius: 4.5, corners: 24, firstCorner: 0 },
  square: { radius: 4.5, corners: 4, firstCorner: 0.5 },
  diamond: { radius: 5.5, corners: 4, firstCorner: 0 },
};

/** In the canvas's pixels: a line towards a pole is cut off here, since browsers misdraw far larger coordinates. */
const farthestPixel = 1e5;

/** In the canvas's pixels: a shift of a line that cannot be seen. */
const unseenShift = 0.12;

const fillAlpha = 0.2;

/** A white line with a dark core shows on every colour of a map. */
const onAnyColour = ["#ffffff", "#000000b0"];

interface Stroke {
  colour: string;
  width: number;
  dashed?: boolean;
}

class Painter {
  private readonly pen: CanvasRenderingContext2D;
  private readonly area: uPlot.BBox;
  private readonly ratio = devicePixelRatio;

  constructor(private readonly plot: uPlot) {
    this.pen = plot.ctx;
    this.area = plot.bbox;
  }

  paint(figure: Figure) {
    if (figure.picture) paintMap(this.plot, figure.picture, this.hatch(...onAnyColour));
    this.pen.save();
    this.pen.lineJoin = "round";
    this.clip();
    for (const band of figure.bands ?? []) this.band(band, colour("band"));
    for (const doubt of figure.doubts ?? []) this.band(doubt, this.hatch(colour("doubt")));
    if (!figure.picture && figure.y[0] < 0 && figure.y[1] > 0) this.zeroLine();
    for (const rule of figure.rules ?? []) this.rule(rule);
    for (const line of figure.lines) this.line(line);
    for (const each of figure.tags ?? []) this.tag(each);
    for (const dot of figure.dots ?? []) this.dot(dot);
    this.pen.restore();
  }

  private x(value: number): number {
    return this.plot.valToPos(value, "x", true);
  }

  private y(value: number): number {
    return clamp(this.plot.valToPos(value, "y", true), -farthestPixel, farthestPixel);
  }

  private begin(stroke: Stroke) {
    this.pen.strokeStyle = colour(stroke.colour);
    this.pen.fillStyle = colour(stroke.colour);
    this.pen.lineWidth = stroke.width * this.ratio;
    this.pen.setLineDash(stroke.dashed ? dashes.map((length) => length * this.ratio) : []);
    this.pen.beginPath();
  }

  private clip() {
    const { left, top, width, height } = this.area;
    const spare = overhang * this.ratio;
    this.pen.beginPath();
    this.pen.rect(left - spare, top, width + 2 * spare, height);
    this.pen.clip();
  }

  /** Each stroke is narrower than the one under it. */
  private hatch(...strokes: string[]): CanvasPattern {
    const size = Math.round(hatchSpacing * this.ratio);
    const tile = Object.assign(document.createElement("canvas"), { width: size, height: size });
    const pen = tile.getContext("2d")!;
    pen.moveTo(0, size);
    pen.lineTo(size, 0);
    strokes.forEach((style, index) => {
      pen.strokeStyle = style;
      pen.lineWidth = (strokes.length - index) * this.ratio;
      pen.stroke();
    });
    return this.pen.createPattern(tile, "repeat")!;
  }

  private tag({ x, y, text, colour: name }: Tag) {
    const { pen, ratio } = this;
    this.begin({ colour: name, width: tag.halo });
    pen.strokeStyle = colour("panel");
    pen.font = `600 ${tag.fontSize * ratio}px system-ui, sans-serif`;
    pen.textAlign = "center";
    pen.textBaseline = "bottom";
    const baseline = Math.max(this.y(y) - tag.lift * ratio, this.area.top + tag.fontSize * ratio);
    pen.strokeText(text, this.x(x), baseline);
    pen.fillText(text, this.x(x), baseline);
  }

  private band([from, to]: Range, fill: string | CanvasPattern) {
    const width = Math.max(this.ratio, this.x(to) - this.x(from));
    this.pen.fillStyle = fill;
    this.pen.fillRect(this.x(from), this.area.top, width, this.area.height);
  }

  private zeroLine() {
    this.pen.fillStyle = colour("zero");
    this.pen.fillRect(this.area.left, Math.round(this.y(0)), this.area.width, this.ratio);
  }

  private rule(rule: Rule) {
    this.begin({ ...rule, width: 1 });
    this.pen.moveTo(this.x(rule.x), this.area.top);
    this.pen.lineTo(this.x(rule.x), this.area.top + this.area.height);
    this.pen.stroke();
  }

  /** A line's unbroken stretches, in pixels. */
  private stretches({ x, y }: Line): Point[][] {
    const found: Point[][] = [];
    y.forEach((value, i) => {
      if (value === null) return;
      if (y[i - 1] == null) found.push([]);
      found.at(-1)!.push([this.x(x[i] ?? 0), this.y(value)]);
    });
    return found;
  }

  private line(line: Line) {
    const { pen } = this;
    this.begin(line);
    pen.globalAlpha = line.alpha ?? 1;
    for (const stretch of this.stretches(line)) {
      const [first, ...rest] = simplify(stretch, unseenShift);
      pen.moveTo(...first!);
      for (const point of rest) pen.lineTo(...point);
    }
    pen.stroke();
    if (line.fillTo !== undefined) {
      pen.lineTo(this.x(line.x.at(-1) ?? 0), this.y(line.fillTo));
      pen.lineTo(this.x(line.x[0] ?? 0), this.y(line.fillTo));
      pen.globalAlpha = fillAlpha;
      pen.fill();
    }
    pen.globalAlpha = 1;
  }

  private dot(dot: Dot) {
    const { pen } = this;
    const { radius, corners, firstCorner } = dotShapes[dot.shape ?? "round"];
    const reach = radius * this.ratio;
    this.begin({ colour: dot.colour, width: dotOutline });
    for (let corner = firstCorner; corner < corners; corner++) {
      const angle = (2 * Math.PI * corner) / corners;
      pen.lineTo(this.x(dot.x) + reach * Math.cos(angle), this.y(dot.y) + reach * Math.sin(angle));
    }
    pen.closePath();
    if (dot.hollow) pen.fillStyle = colour("panel");
    else pen.strokeStyle = colour("panel");
    pen.fill();
    pen.stroke();
  }
}

export const paint = (plot: uPlot, figure: Figure) => new Painter(plot).paint(figure);
