import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { numberText } from "../format";
import type { Range } from "../state/draft";
import { colour, dark } from "../state/theme";
import { paint, type Figure } from "./figure";

interface Props {
  figure: Figure;
  /** Says what is plotted against what, for screen readers and downloaded figures. */
  caption: string;
  xLabel?: string;
  /** Plots of one group share their cursor. */
  group?: string;
  /** Whether x is a phase, to be ticked in multiples of π. */
  angle?: boolean;
  onHover?: (at: { x: number; y: number } | null) => void;
  onPick?: (x: number) => void;
  onZoom?: (range: Range) => void;
}

const font = "11px system-ui, sans-serif";

function piTicks(low: number, high: number): number[] {
  const step = Math.PI * Math.ceil((high - low) / Math.PI / 8),
    first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.max(0, Math.floor(high / step + 1e-6) - first + 1) }, (_, i) => (first + i) * step);
}

const piText = (tick: number) => `${numberText(tick / Math.PI, 4)}π`.replace(/^0π/, "0").replace(/^(−?)1π/, "$1π");

function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => same(item, b[i]));
  return a instanceof Object && b instanceof Object && same(Object.entries(a), Object.entries(b));
}

export function Plot(props: Props) {
  const box = useRef<HTMLDivElement>(null),
    plot = useRef<uPlot>(null),
    latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const host = box.current!,
      size = () => ({ width: Math.max(120, host.clientWidth), height: Math.max(60, host.clientHeight) });
    const axis: uPlot.Axis = {
      font,
      gap: 3,
      stroke: () => colour("muted"),
      ticks: { show: false },
      grid: { stroke: () => colour("grid"), width: 1 },
      values: (_, ticks) => ticks.map((tick) => numberText(tick, 7)),
    };
    const angle: uPlot.Axis = props.angle
      ? { splits: (_, __, low, high) => piTicks(low, high), values: (_, ticks) => ticks.map(piText) }
      : {};
    const made = (plot.current = new uPlot(
      {
        ...size(),
        padding: [6, 14, 0, 0],
        legend: { show: false },
        series: [{}, { show: false }],
        scales: {
          x: { time: false, range: () => latest.current.figure.x },
          y: { range: () => latest.current.figure.y },
        },
        axes: [
          { ...axis, ...angle, size: 19, label: props.xLabel, labelSize: 17, labelFont: "12px system-ui, sans-serif" },
          { ...axis, size: 50, space: 26 },
        ],
        cursor: {
          y: false,
          points: { show: false },
          drag: { x: !!props.onZoom, setScale: false, dist: 8 },
          sync: props.group
            ? { key: props.group, filters: { pub: (type) => type === "mousemove" || type === "mouseleave" } }
            : undefined,
        },
        hooks: {
          draw: [
            (self) => {
              paint(self, latest.current.figure);
              host.dispatchEvent(new CustomEvent("plotted", { bubbles: true, detail: latest.current.figure }));
            },
          ],
          setSelect: [
            (self) => {
              const { left, width } = self.select;
              self.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
              if (width > 0) latest.current.onZoom?.([self.posToVal(left, "x"), self.posToVal(left + width, "x")]);
            },
          ],
        },
      },
      [
        [0, 1],
        [0, 1],
      ],
      host,
    ));
    const at = (event: MouseEvent) => ({ x: made.posToVal(event.offsetX, "x"), y: made.posToVal(event.offsetY, "y") });
    made.over.addEventListener("mousemove", (event) => latest.current.onHover?.(at(event)));
    made.over.addEventListener("mouseleave", () => latest.current.onHover?.(null));
    made.over.addEventListener("click", (event) => latest.current.onPick?.(at(event).x));
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(host);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [props.xLabel]);

  // One move of a slider brings several answers, most of which change nothing in this plot.
  const painted = useRef(props.figure);
  if (!same(painted.current, props.figure)) painted.current = props.figure;
  useLayoutEffect(() => plot.current?.setData([props.figure.x, props.figure.y]), [painted.current, dark.value]);

  return <div class="plot" ref={box} role="img" aria-label={props.caption} />;
}
