import { useMemo } from "preact/hooks";
import type { Parameter } from "../api";
import { axisText, numberText, valueText, type Scale } from "../format";
import { clamp, column, nearest, type Range } from "../numbers";
import { multistableRanges, quantityIn } from "../plots/branches";
import { seriesColour, type Dot, type Figure, type Rule } from "../plots/figure";
import { Plot, type Position } from "../plots/Plot";
import { curvesOf, groundAt, type Series } from "../plots/series";
import { isClassical, isQuantum, tuned } from "../state/choices";
import { analysis, kerrFree, rootsOf, sweep, sweepOf, sweetSpots } from "../state/results";
import { hovered, selected } from "../state/selection";
import { setRange, setValue, valueOf } from "../state/sliders";
import { Box } from "./Box";
import { Problem, Result } from "./Result";

/** With more quantities than this in one plot, the readout has no room for their units. */
const mostWithUnits = 2;

/** A place picked with the pointer is rounded to about a thousandth of the range, which is under a pixel. */
const pickedDecades = 3;

/** The most that `toFixed` takes. */
const mostDecimals = 100;

export function splitQuantities(text: string): string[] {
  const parts = text.split(";").map((part) => part.trim());
  return parts.filter((part) => part !== "");
}

/** The quantities that have an answer. */
function seriesOf(quantities: string[]): Series[] {
  return quantities.flatMap((quantity, index) => {
    const answer = sweepOf(quantity).answer.value;
    const along = answer?.ground[0];
    const data = quantityIn(answer?.ground, quantity);
    return answer && along && data ? [{ quantity, colour: seriesColour(index), answer, along, data }] : [];
  });
}

const shareAxes = (a: Series, b: Series) => a.data.unit === b.data.unit && a.along.name === b.along.name;

/** The sweep whose state the plot shows: one that is behind or has failed, if there is any. */
function limitingSweep(quantities: string[]) {
  const troubled = quantities.map(sweepOf).find((query) => !query.current.value || query.outcome.value?.failure);
  return troubled ?? sweepOf(quantities[0] ?? "");
}

function firstRefusal(quantities: string[]): string | undefined {
  const refusalOf = (quantity: string) => sweepOf(quantity).answer.value?.refused.find(({ name }) => name === quantity);
  return quantities.map(refusalOf).find((refusal) => refusal !== undefined)?.text;
}

/** The selected state's value at the sliders. A quantum level has no entry there, and is read off the sweep. */
function stateValue(series: Series, sliderAt: number) {
  if (isQuantum(series.quantity)) return groundAt(series, sliderAt);
  return column(analysis.answer.value?.quantities, series.quantity)?.values[selected.value];
}

/** The selected state, where it was last analysed: that lags behind a moving slider, and so stays on the curve. */
function stateDots(series: Series[], parameter: Parameter, scale: Scale): Dot[] {
  const sliderAt = valueOf(parameter);
  const asked = Number(analysis.outcome.value?.question.set?.[parameter.name]);
  const analysedAt = Number.isFinite(asked) ? asked : sliderAt;
  return series.map((each) => ({
    x: isQuantum(each.quantity) ? sliderAt : analysedAt,
    y: (stateValue(each, sliderAt) ?? NaN) * scale.factor,
    colour: each.colour,
  }));
}

/** Kerr-free points and sweet spots, on the curves that they belong to. */
function rootDots(series: Series[], scale: Scale): Dot[] {
  const dots: Dot[] = [];
  if (series.some((each) => each.quantity === "kerr")) {
    for (const x of rootsOf(kerrFree)) dots.push({ x, y: 0, colour: "kerr-free", shape: "diamond" });
  }
  const frequency = series.find((each) => each.quantity === tuned.value);
  if (frequency) {
    for (const x of rootsOf(sweetSpots)) {
      dots.push({ x, y: (groundAt(frequency, x) ?? NaN) * scale.factor, colour: "sweet", shape: "square" });
    }
  }
  return dots;
}

/** The slider's place and the roots, which every plot marks. */
function rulesAt(sliderAt: number): Rule[] {
  return [
    { x: sliderAt, colour: "rule" },
    ...rootsOf(kerrFree).map((x) => ({ x, colour: "kerr-free", dashed: true })),
    ...rootsOf(sweetSpots).map((x) => ({ x, colour: "sweet", dashed: true })),
  ];
}

interface Reading {
  value: number | null | undefined;
  /** It is the value at the nearest point of the sweep, and not at the slider. */
  rough?: boolean;
  /** A newer value is on its way. */
  waiting?: boolean;
}

function readingOf(series: Series, sliderAt: number): Reading {
  if (hovered.value !== null) return { value: groundAt(series, hovered.value) };
  const value = stateValue(series, sliderAt);
  if (isQuantum(series.quantity)) return { value, rough: !series.along.values.includes(sliderAt) };
  return { value, waiting: !analysis.current.value };
}

function Readout({ series, sliderAt, scale }: { series: Series[]; sliderAt: number; scale: Scale }) {
  const textOf = ({ value, rough }: Reading, unit: string) => {
    if (series.length > mostWithUnits) return numberText((value ?? NaN) * scale.factor, 4);
    return valueText(value, unit, rough ? 4 : 5);
  };
  return (
    <output class="readout" aria-live="off">
      {series.map((each) => {
        const reading = readingOf(each, sliderAt);
        return (
          <span key={each.quantity} class={reading.waiting ? "waiting" : ""} style={{ color: `var(--${each.colour})` }}>
            {reading.rough && "≈ "}
            {textOf(reading, each.data.unit)}
          </span>
        );
      })}
    </output>
  );
}

/** What pointing, clicking and dragging do in a plot along these values of a parameter. */
function gestures(parameter: Parameter, { along }: Series) {
  const width = (along.values.at(-1) ?? 1) - (along.values[0] ?? 0);
  const decimals = clamp(pickedDecades - Math.floor(Math.log10(width)), 0, mostDecimals);
  const round = (x: number) => (parameter.whole ? Math.round(x) : Number(x.toFixed(decimals)));
  return {
    onHover: (pointer: Position | null) => {
      hovered.value = pointer && (along.values[nearest(along.values, pointer.x)] ?? null);
    },
    onPick: (x: number) => setValue(parameter.name, round(x)),
    onZoom: ([low, high]: Range) => {
      if (round(low) < round(high)) setRange(parameter.name, [round(low), round(high)]);
    },
  };
}

/** A sweep of one point still needs an axis of some width. */
function sweptRange(series: Series | undefined): Range {
  const from = series?.along.values[0] ?? 0;
  const to = series?.along.values.at(-1) ?? 1;
  return [from, to > from ? to : from + 1];
}

interface Props {
  parameter: Parameter;
  quantities: string[];
  /** Whether it is the lowest of the stack, which has the axis label. */
  last: boolean;
  onChange: (quantities: string[]) => void;
}

export function SweepPlot({ parameter, quantities, last, onChange }: Props) {
  const title = quantities.join("; ");
  const answered = seriesOf(quantities);
  const series = answered.filter((each) => shareAxes(each, answered[0]!));
  const [first] = series;
  const answers = quantities.map((quantity) => sweepOf(quantity).answer.value);
  const { scale, y, lines } = useMemo(() => curvesOf(series), [title, ...answers]);

  const source = limitingSweep(quantities);
  const mixesUnits = series.length < answered.length && source.current.value;
  const mixture = mixesUnits ? "These quantities have different units; give them separate plots." : undefined;
  const problem = firstRefusal(quantities) ?? mixture;

  const sliderAt = valueOf(parameter);
  const classical = quantities.some(isClassical) ? sweep.answer.value : undefined;
  const figure: Figure = {
    x: sweptRange(first),
    y,
    lines,
    dots: [...rootDots(series, scale), ...stateDots(series, parameter, scale)],
    rules: rulesAt(sliderAt),
    bands: classical ? multistableRanges(classical) : [],
  };
  const xLabel = axisText(first?.along.name ?? "", first?.along.unit ?? "");
  return (
    <figure class={`sweep-plot ${last ? "last" : ""}`}>
      <figcaption>
        <Box
          class="quantity"
          label="Quantities of this plot"
          list="quantities"
          value={title}
          invalid={problem !== undefined}
          onCommit={(text) => onChange(splitQuantities(text))}
        />
        <span class="unit">{scale.unit}</span>
        <Readout series={source.current.value ? series : []} sliderAt={sliderAt} scale={scale} />
        <button class="quiet" aria-label={`Remove the plot of ${title}`} onClick={() => onChange([])}>
          ×
        </button>
      </figcaption>
      <Result of={source}>
        {problem && <Problem text={problem} />}
        {first && (
          <Plot
            figure={figure}
            caption={`${axisText(title, scale.unit)} against ${xLabel}`}
            xLabel={last ? xLabel : undefined}
            group="sweep"
            {...gestures(parameter, first)}
          />
        )}
      </Result>
    </figure>
  );
}
