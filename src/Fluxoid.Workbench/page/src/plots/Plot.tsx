import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Range } from "../numbers";
import { dark } from "../state/theme";
import { axesFor, type AxisOptions } from "./axes";
import type { Figure } from "./figure";
import { paint } from "./paint";
import { colourBarRoom } from "./paintMap";

/** A place in a plot, in the units of its axes. */
export interface Position {
  x: number;
  y: number;
}

interface Props extends AxisOptions {
  figure: Figure;
  /** Says what is plotted against what, for screen readers and downloaded figures. */
  caption: string;
  /** Plots of one group share their cursor. */
  group?: string;
  onHover?: (at: Position | null) => void;
  onPick?: (x: number, y: number) => void;
  onZoom?: (range: Range) => void;
}

/** In CSS pixels: any smaller, and the axes would leave no room. */
const leastSize = { width: 120, height: 60 };

/** In CSS pixels: room for the half of the last tick's text that overhangs each axis. */
const padding = { top: 6, right: 20 };

/** In CSS pixels: a shorter drag is a click. */
const leastDrag = 8;

/** uPlot draws nothing without data, so it is given two points of a hidden series. */
const placeholder: uPlot.AlignedData = [
  [0, 1],
  [0, 1],
];

function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => same(item, b[i]));
  return a instanceof Object && b instanceof Object && same(Object.entries(a), Object.entries(b));
}

function sizeIn(host: HTMLElement) {
  return {
    width: Math.max(leastSize.width, host.clientWidth),
    height: Math.max(leastSize.height, host.clientHeight),
  };
}

function cursorFor({ group, onZoom }: Props): uPlot.Cursor {
  // A click or a drag belongs to the one plot that it was made in.
  const isShared = (event: string) => event === "mousemove" || event === "mouseleave";
  return {
    y: false,
    points: { show: false },
    drag: { x: onZoom !== undefined, setScale: false, dist: leastDrag },
    sync: group ? { key: group, filters: { pub: isShared } } : undefined,
  };
}

/** A plot outlives many renders, so it asks for the props each time that it needs them. */
function create(host: HTMLElement, props: () => Props): uPlot {
  const draw = (plot: uPlot) => {
    const { figure } = props();
    paint(plot, figure);
    host.dispatchEvent(new CustomEvent("plotted", { bubbles: true, detail: figure }));
  };
  const zoom = (plot: uPlot) => {
    const { left, width } = plot.select;
    const fireHooks = false;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, fireHooks);
    if (width > 0) props().onZoom?.([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
  };
  const options: uPlot.Options = {
    ...sizeIn(host),
    padding: [padding.top, props().figure.picture ? colourBarRoom : padding.right, 0, 0],
    legend: { show: false },
    series: [{}, { show: false }],
    scales: { x: { time: false, range: () => props().figure.x }, y: { range: () => props().figure.y } },
    axes: axesFor(props()),
    cursor: cursorFor(props()),
    hooks: { draw: [draw], setSelect: [zoom] },
  };
  const plot = new uPlot(options, placeholder, host);

  const at = (event: MouseEvent) => ({ x: plot.posToVal(event.offsetX, "x"), y: plot.posToVal(event.offsetY, "y") });
  plot.over.addEventListener("mousemove", (event) => props().onHover?.(at(event)));
  plot.over.addEventListener("mouseleave", () => props().onHover?.(null));
  plot.over.addEventListener("click", (event) => props().onPick?.(at(event).x, at(event).y));
  return plot;
}

export function Plot(props: Props) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const host = box.current!;
    const made = create(host, () => latest.current);
    plot.current = made;
    const observer = new ResizeObserver(() => made.setSize(sizeIn(host)));
    observer.observe(host);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [props.xLabel, props.yLabel, props.xFactor, props.yFactor]);

  // One move of a slider brings several answers, most of which change nothing in this plot.
  const painted = useRef(props.figure);
  if (!same(painted.current, props.figure)) painted.current = props.figure;
  useLayoutEffect(() => plot.current?.setData([props.figure.x, props.figure.y]), [painted.current, dark.value]);

  return <div class="plot" ref={box} role="img" aria-label={props.caption} />;
}
