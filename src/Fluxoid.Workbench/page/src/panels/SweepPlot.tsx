import { useMemo } from "preact/hooks";
import { column, type Column, type Roots, type Sweep } from "../api";
import { axisText, numberText, scaleFor, valueText, type Scale } from "../format";
import { branchLines, groundLine, multistableRanges, nearest } from "../plots/branches";
import { bounds, extent, scaled, seriesColour, type Dot, type Figure, type Line, type Rule } from "../plots/figure";
import { Plot } from "../plots/Plot";
import { setRange, setValue, valueOf } from "../state/circuit";
import type { Range } from "../state/draft";
import type { Query } from "../state/query";
import {
  analysis,
  hovered,
  isQuantum,
  kerrFree,
  quantumSweep,
  selected,
  sweep,
  sweetSpots,
  swept,
  tuned,
} from "../state/results";
import { Box } from "./Box";
import { Result } from "./Card";

/** Roots found for other values of the sliders would be marked in the wrong place. */
export const rootsOf = (query: Query<Roots>) => (query.current.value ? (query.answer.value?.roots ?? []) : []);
export const splitQuantities = (text: string) =>
  text
    .split(";")
    .map((part) => part.trim())
    .filter(Boolean);

const sourceOf = (quantity: string) => (isQuantum(quantity) ? quantumSweep : sweep);

interface Series {
  quantity: string;
  colour: string;
  answer: Sweep;
  along: Column;
  data: Column;
}

function seriesOf(quantities: string[]): Series[] {
  return quantities.flatMap((quantity, index) => {
    const answer = sourceOf(quantity).answer.value,
      along = answer?.ground[0],
      data = column(answer?.ground.slice(1), quantity);
    return answer && along && data ? [{ quantity, colour: seriesColour(index), answer, along, data }] : [];
  });
}

function curves(series: Series[]) {
  const others = series.map((each) => branchLines(each.answer, each.quantity));
  const ground = series.flatMap((each) => each.data.values),
    rest = others.flatMap((line) => line.y),
    own = bounds(ground, true),
    all = rest.length > 0 ? bounds(ground.concat(rest), true) : own;

  // Other minima widen the view, but their poles may not squash the ground state.
  const reach = (series.every((each) => each.quantity === "energy") ? 6 : 1) * (own[1] - own[0] || Infinity);
  const y = extent([...own, Math.max(all[0], own[0] - reach), Math.min(all[1], own[1] + reach)]);
  const scale = scaleFor(Math.max(-y[0], y[1]), series[0]?.data.unit ?? "");
  const lines: Line[] = [
    ...others.map((line, i) => ({ ...line, colour: series[i]!.colour, width: 1.2, alpha: 0.55 })),
    ...series.map((each) => ({ ...groundLine(each.answer, each.data.values), colour: each.colour, width: 2.2 })),
  ];
  return {
    scale,
    y: scaled(y, scale.factor) as Range,
    lines: lines.map((line) => ({ ...line, y: scaled(line.y, scale.factor) })),
  };
}

const groundAt = (series: Series, x: number) => series.data.values[nearest(series.along.values, x)];

/** The selected state's value at the sliders. A quantum level has no entry there, and is read off the sweep. */
function stateValue(series: Series, x: number) {
  return isQuantum(series.quantity)
    ? groundAt(series, x)
    : column(analysis.answer.value?.quantities, series.quantity)?.values[selected.value];
}

function Readout({ series, at, scale }: { series: Series[]; at: number; scale: Scale }) {
  const x = hovered.value;
  return (
    <output class="readout" aria-live="off">
      {series.map((each) => {
        const exact = x === null && !isQuantum(each.quantity),
          rough = x === null && !exact && each.along.values[nearest(each.along.values, at)] !== at;
        const value = x === null ? stateValue(each, at) : groundAt(each, x);
        return (
          <span
            key={each.quantity}
            class={exact && !analysis.current.value ? "waiting" : ""}
            style={{ color: `var(--${each.colour})` }}
          >
            {rough && "≈ "}
            {series.length > 2
              ? numberText((value ?? NaN) * scale.factor, 4)
              : valueText(value, each.data.unit, rough ? 4 : 5)}
          </span>
        );
      })}
    </output>
  );
}

export function SweepPlot({
  quantities,
  last,
  onChange,
}: {
  quantities: string[];
  last: boolean;
  onChange: (quantities: string[]) => void;
}) {
  const parameter = swept.value!,
    at = valueOf(parameter),
    found = seriesOf(quantities),
    classical = sweep.answer.value;
  const series = found.filter(
      (each) => each.data.unit === found[0]?.data.unit && each.along.name === found[0].along.name,
    ),
    along = series[0]?.along;
  const { scale, y, lines } = useMemo(
    () => curves(series),
    [quantities.join(";"), ...quantities.map((quantity) => sourceOf(quantity).answer.value)],
  );
  const source =
    quantities.map(sourceOf).find((query) => !query.current.value || query.outcome.value?.failure) ??
    sourceOf(quantities[0] ?? "");
  const problem =
    quantities.flatMap(
      (quantity) => sourceOf(quantity).answer.value?.refused.find((pair) => pair.name === quantity)?.text ?? [],
    )[0] ??
    (series.length < found.length && source.current.value
      ? "These quantities have different units; give them separate plots."
      : undefined);

  const dots: Dot[] = [],
    rules: Rule[] = [{ x: at, colour: "rule" }];
  for (const [query, colour, shape, quantity] of [
    [kerrFree, "kerr-free", "diamond", "kerr"],
    [sweetSpots, "sweet", "square", tuned.value],
  ] as const) {
    const marked = series.find((each) => each.quantity === quantity);
    for (const x of rootsOf(query)) {
      rules.push({ x, colour, dashed: true });
      if (marked)
        dots.push({ x, y: quantity === "kerr" ? 0 : (groundAt(marked, x) ?? NaN) * scale.factor, colour, shape });
    }
  }
  for (const each of series) {
    const x = isQuantum(each.quantity) ? at : Number(analysis.outcome.value?.question.set?.[parameter.name] ?? at);
    dots.push({ x: Number.isFinite(x) ? x : at, y: (stateValue(each, at) ?? NaN) * scale.factor, colour: each.colour });
  }
  const [from, to] = [along?.values[0] ?? 0, along?.values.at(-1) ?? 1];
  const figure: Figure = {
    x: [from, to > from ? to : from + 1],
    y,
    lines,
    dots,
    rules,
    bands: classical && !quantities.every(isQuantum) ? multistableRanges(classical) : [],
  };
  const round = (x: number) =>
    parameter.whole
      ? Math.round(x)
      : Number(x.toFixed(Math.max(0, Math.min(100, 3 - Math.floor(Math.log10(to - from))))));
  const title = quantities.join("; "),
    xLabel = axisText(along?.name ?? "", along?.unit ?? "");
  return (
    <figure class={`sweep-plot ${last ? "last" : ""}`}>
      <figcaption>
        <Box
          class="quantity"
          label="Quantities of this plot"
          list="quantities"
          value={title}
          invalid={!!problem}
          onCommit={(text) => onChange(splitQuantities(text))}
        />
        <span class="unit">{scale.unit}</span>
        <Readout series={source.current.value ? series : []} at={at} scale={scale} />
        <button class="quiet" aria-label={`Remove the plot of ${title}`} onClick={() => onChange([])}>
          ×
        </button>
      </figcaption>
      <Result of={source}>
        {problem && (
          <p class="note failure" role="status">
            {problem}
          </p>
        )}
        {along && (
          <Plot
            figure={figure}
            caption={`${axisText(title, scale.unit)} against ${xLabel}`}
            xLabel={last ? xLabel : undefined}
            group="sweep"
            onHover={(point) => {
              hovered.value = point && (along.values[nearest(along.values, point.x)] ?? null);
            }}
            onPick={(x) => setValue(parameter.name, round(x))}
            onZoom={([low, high]) => {
              if (round(low) < round(high)) setRange(parameter.name, [round(low), round(high)]);
            }}
          />
        )}
      </Result>
    </figure>
  );
}
