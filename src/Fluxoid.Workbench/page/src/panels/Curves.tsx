// The effective potential and the current-phase relation, which share the port's phase.
import { useSignal } from "@preact/signals";
import { column, type Column } from "../api";
import { axisText, largest, numberText, scaleFor } from "../format";
import { nearest } from "../plots/branches";
import { extent, scaled, type Figure, type Values } from "../plots/figure";
import { Plot } from "../plots/Plot";
import { circuit, port } from "../state/circuit";
import { change, draft } from "../state/draft";
import { analysis, curve, select, selected } from "../state/results";
import { Card, Result, Warnings } from "./Card";

interface Well {
  phase: number;
  energy: number;
  row: number;
}

/** The places where the stable curve carries no current into the port, each matched by its energy to a row of the table. */
function wells(phase: Values, current: Values, energy: Values, stable: Values): Well[] {
  const minima = analysis.answer.value?.equilibria.map((each) => (each.index === 0 ? each.energy : null)) ?? [],
    [low, high] = extent(energy);
  return phase.flatMap((_, i) => {
    const [before, after] = [current[i - 1], current[i]];
    if (
      before == null ||
      after == null ||
      before <= 0 === after <= 0 ||
      !stable[i] ||
      (after - before) * (phase[i]! - phase[i - 1]!) <= 0
    )
      return [];
    const between = (values: Values) => values[i - 1]! + ((values[i]! - values[i - 1]!) * before) / (before - after),
      row = nearest(minima, between(energy));
    return [
      {
        phase: between(phase),
        energy: between(energy),
        row: Math.abs((minima[row] ?? Infinity) - between(energy)) < 0.01 * (high - low) ? row : -1,
      },
    ];
  });
}

function Pair({ table }: { table: Column[] }) {
  const [phase = [], current = [], energy = [], stable = []] = ["phase", "current", "energy", "stable"].map(
    (name) => column(table, name)?.values,
  );
  const row = useSignal<number | null>(null),
    marks = wells(phase, current, energy, stable),
    x = [Math.min(...(phase as number[])), Math.max(...(phase as number[]))] as [number, number];
  const plot = (
    title: string,
    values: Values,
    unit: string,
    colour: string,
    height: (well: Well) => number,
    xLabel?: string,
  ) => {
    const scale = scaleFor(largest(values), unit),
      y = scaled(values, scale.factor),
      range = extent(y),
      at = row.value;
    const figure: Figure = {
      x,
      y: range,
      lines: [
        {
          x: phase,
          y: y.map((value, i) => (stable[i] && stable[i - 1] !== 0 && stable[i + 1] !== 0 ? null : value)),
          colour,
          width: 1.2,
          dashed: true,
        },
        { x: phase, y: y.map((value, i) => (stable[i] ? value : null)), colour, width: 2 },
      ],
      dots: marks.map((well) => ({
        x: well.phase,
        y: height(well) * scale.factor,
        colour: "flow",
        hollow: well.row !== selected.value,
      })),
    };

    // The curve may double back, so the pointer's height picks among the points near its phase.
    const under = (point: { x: number; y: number }) =>
      nearest(
        y.map((value, i) =>
          Math.hypot(
            (phase[i]! - point.x) / (x[1] - x[0]),
            (0.1 * ((value ?? Infinity) - point.y)) / (range[1] - range[0]),
          ),
        ),
        0,
      );
    return (
      <figure class={xLabel ? "last" : ""}>
        <figcaption>
          <b>{title}</b>
          <span class="unit">{scale.unit}</span>
          <output class="readout" aria-live="off">
            {at !== null
              ? `${numberText(y[at], 4)} ${scale.unit} at ${numberText(phase[at], 3)} rad`
              : !xLabel && stable.includes(0) && <span class="unit">dashed: unstable inside</span>}
          </output>
        </figcaption>
        <Plot
          figure={figure}
          caption={`${axisText(title, scale.unit)} against the port's phase`}
          xLabel={xLabel}
          angle
          group="port"
          onHover={(point) => {
            row.value = point && under(point);
          }}
          onPick={(picked) =>
            select(
              Math.max(
                0,
                marks[
                  nearest(
                    marks.map((well) => well.phase),
                    picked,
                  )
                ]?.row ?? 0,
              ),
            )
          }
        />
      </figure>
    );
  };
  return (
    <>
      {plot("potential", energy, "GHz", "series-0", (well) => well.energy)}
      {plot("current", current, "A", "series-2", () => 0, "port phase (rad)")}
    </>
  );
}

export function Curves() {
  const answer = curve.answer.value;
  const turns = (
    <select
      aria-label="Turns of phase"
      value={draft.value.turns}
      onChange={(event) => change({ turns: Number(event.currentTarget.value) })}
    >
      {[1, 2, 3, 6, 12].map((count) => (
        <option key={count} value={count}>
          {2 * count}π
        </option>
      ))}
    </select>
  );
  return (
    <Card
      title="At the port"
      name="curves"
      from={[curve]}
      data={answer?.curve}
      plots={!!answer}
      tools={answer && turns}
    >
      {circuit.value && !port.value ? (
        <p class="note">
          The potential and the current-phase relation need a port. Choose its nodes above the sliders.
        </p>
      ) : (
        <Result of={curve}>
          {answer && <Pair table={answer.curve} />}
          <Warnings list={answer?.warnings} />
        </Result>
      )}
    </Card>
  );
}
