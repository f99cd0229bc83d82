import { useMemo } from "preact/hooks";
import type { Parameter } from "../api";
import { axisText, numberText, scaleOfParameter, valueText, type Scale } from "../format";
import { denoised, settledDifference, withoutNoise } from "../noise";
import { column, largest, nearest, type Range } from "../numbers";
import { doubtedRanges, multistableRanges, quantityIn } from "../plots/branches";
import { seriesColour, type Dot, type Figure, type Rule } from "../plots/figure";
import { Plot, type Position } from "../plots/Plot";
import { curveAt, curvesOf, groundAt, type Series } from "../plots/series";
import { isClassical, isQuantum, tuned, zeroed } from "../state/choices";
import { analysis, kerrFree, rootsOf, sweep, sweepOf, sweeps, sweetSpots } from "../state/results";
import { hovered, selected } from "../state/selection";
import { picked, setValue, valueOf, zoomTo } from "../state/sliders";
import { limitingSweep, PlotFrame, type PlotProps } from "./PlotFrame";

/** With more quantities than this in one plot, the readout has no room for their units. */
const mostWithUnits = 2;

/** The quantities that have an answer along one parameter. */
function seriesOf(quantities: string[]): Series[] {
  return quantities.flatMap((quantity, index) => {
    const answer = sweepOf(quantity).answer.value;
    const along = answer?.ground[0];
    const data = quantityIn(answer?.ground, quantity);
    if (!answer || answer.cells || !along || !data) return [];
    const clean = { ...data, values: withoutNoise(data.values, data.unit) };
    return [{ quantity, colour: seriesColour(index), ofLevels: isQuantum(quantity), answer, along, data: clean }];
  });
}

const shareAxes = (a: Series, b: Series) => a.data.unit === b.data.unit && a.along.name === b.along.name;

/** The selected state's value at the sliders. A quantum level has no entry there, and is read off the finished sweep. */
function stateValue(series: Series, sliderAt: number) {
  if (series.ofLevels) {
    const value = sweepOf(series.quantity).finished.value ? curveAt(series, sliderAt) : null;
    return value && settledDifference(value, largest(series.data.values));
  }
  const value = column(analysis.answer.value?.quantities, series.quantity)?.values[selected.value];
  return denoised(value, series.data.unit, series.data.values);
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
  if (series.some((each) => each.quantity === zeroed.value)) {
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
  /** It is read between two points of the sweep, and not computed at the slider. */
  rough?: boolean;
  /** A newer value is on its way. */
  waiting?: boolean;
}

function readingOf(series: Series, sliderAt: number): Reading {
  if (hovered.value !== null) return { value: groundAt(series, hovered.value) };
  const value = stateValue(series, sliderAt);
  if (isQuantum(series.quantity)) return { value, rough: value !== null && !series.along.values.includes(sliderAt) };
  return { value, waiting: !analysis.current.value };
}

function Readout({ series, sliderAt, scale }: { series: Series[]; sliderAt: number; scale: Scale }) {
  const textOf = ({ value, rough }: Reading, unit: string) => {
    if (series.length > mostWithUnits) return numberText((value ?? NaN) * scale.factor, 4);
    return valueText(value, unit, rough ? 4 : 5);
  };
  return (
    <>
      {series.map((each) => {
        const reading = readingOf(each, sliderAt);
        return (
          <span key={each.quantity} class={reading.waiting ? "waiting" : ""} style={{ color: `var(--${each.colour})` }}>
            {reading.rough && (each === series[0] || series.length <= mostWithUnits) && "≈ "}
            {textOf(reading, each.data.unit)}
          </span>
        );
      })}
    </>
  );
}

/** What pointing, clicking and dragging do in a plot along these values of a parameter. */
function gestures(parameter: Parameter, { along }: Series) {
  return {
    onHover: (pointer: Position | null) => {
      hovered.value = pointer && (along.values[nearest(along.values, pointer.x)] ?? null);
    },
    onPick: (x: number) => setValue(parameter.name, picked(parameter, x)),
    onZoom: (range: Range) => zoomTo(parameter, range),
  };
}

/** A sweep of one point still needs an axis of some width. */
function sweptRange(series: Series | undefined): Range {
  const from = series?.along.values[0] ?? 0;
  const to = series?.along.values.at(-1) ?? 1;
  return [from, to > from ? to : from + 1];
}

export function SweepPlot({ parameter, ...frame }: PlotProps & { parameter: Parameter }) {
  const { quantities, last } = frame;
  const title = quantities.join("; ");

  const { series, mixesUnits, scale, y, lines, tags, doubts } = useMemo(() => {
    const answered = seriesOf(quantities);
    const series = answered.filter((each) => shareAxes(each, answered[0]!));
    const doubts = [...new Set(series.map((each) => each.answer))].flatMap((each) => doubtedRanges(each, quantities));
    return { series, doubts, mixesUnits: series.length < answered.length, ...curvesOf(series) };
  }, [title, ...sweeps.map((query) => quantities.some((each) => sweepOf(each) === query) && query.answer.value)]);
  const [first] = series;

  const isCurrent = limitingSweep(quantities).current.value;
  const sliderAt = valueOf(parameter);
  const classical = quantities.some(isClassical) ? sweep.answer.value : undefined;
  const figure: Figure = {
    x: sweptRange(first),
    y,
    lines,
    tags,
    doubts,
    dots: [...rootDots(series, scale), ...stateDots(series, parameter, scale)],
    rules: rulesAt(sliderAt),
    bands: classical && !classical.cells ? multistableRanges(classical) : [],
  };
  const xScale = scaleOfParameter({ value: parameter.value, unit: first?.along.unit ?? "" });
  const xLabel = axisText(first?.along.name ?? "", xScale.unit);
  return (
    <PlotFrame
      {...frame}
      unit={scale.unit}
      readout={<Readout series={isCurrent ? series : []} sliderAt={sliderAt} scale={scale} />}
      problem={mixesUnits && isCurrent ? "These quantities have different units; give them separate plots." : undefined}
    >
      {first && (
        <Plot
          figure={figure}
          caption={`${axisText(title, scale.unit)} against ${xLabel}`}
          xLabel={last ? xLabel : undefined}
          xFactor={xScale.factor}
          group="sweep"
          {...gestures(parameter, first)}
        />
      )}
    </PlotFrame>
  );
}
