// The effective potential and the current-phase relation, which share the port's phase.
import { useSignal, type Signal } from "@preact/signals";
import type { Column, Values } from "../api";
import { axisText, numberText, scaleFor } from "../format";
import { largest, nearest, scaled, span } from "../numbers";
import type { Figure } from "../plots/figure";
import { Plot, type Position } from "../plots/Plot";
import { pointUnder, portCurve, stabilityLines, wellsOf, type PortCurve, type Well } from "../plots/port";
import { extent } from "../plots/ranges";
import { live } from "../state/circuit";
import { change, draft } from "../state/draft";
import { analysis, curve } from "../state/results";
import { select, selected } from "../state/selection";
import { Card } from "./Card";
import { Result } from "./Result";
import { Warnings } from "./Warnings";

const turnChoices = [1, 2, 3, 6, 12];

interface PortPlotProps {
  title: string;
  values: Values;
  unit: string;
  colour: string;
  traced: PortCurve;
  wells: Well[];
  /** Where a well's dot goes in this plot. */
  heightOf: (well: Well) => number;
  /** The point of the curve under the pointer, in either plot. */
  pointed: Signal<number | null>;
  /** The lower plot has the axis label, and the upper one the key. */
  last?: boolean;
}

function PortPlot({ title, values, unit, colour, traced, wells, heightOf, pointed, last }: PortPlotProps) {
  const scale = scaleFor(largest(values), unit);
  const y = scaled(values, scale.factor);
  const figure: Figure = {
    x: span(traced.phase as number[]),
    y: extent(y),
    lines: stabilityLines(traced, y, colour),
    dots: wells.map((well) => ({
      x: well.phase,
      y: heightOf(well) * scale.factor,
      colour: "flow",
      hollow: well.row !== selected.value,
    })),
  };
  const point = (pointer: Position | null) => {
    pointed.value = pointer && pointUnder(pointer, traced, y, figure);
  };
  const selectWell = (phase: number) => {
    const phases = wells.map((well) => well.phase);
    select(wells[nearest(phases, phase)]?.row ?? 0);
  };

  const at = pointed.value;
  const reading = at !== null && `${numberText(y[at], 4)} ${scale.unit} at ${numberText(traced.phase[at], 3)} rad`;
  const key = !last && traced.stable.includes(0) && <span class="unit">dashed: unstable inside</span>;
  return (
    <figure class={last ? "last" : ""}>
      <figcaption>
        <b>{title}</b>
        <span class="unit">{scale.unit}</span>
        <output class="readout" aria-live="off">
          {reading ? <span>{reading}</span> : key}
        </output>
      </figcaption>
      <Plot
        figure={figure}
        caption={`${axisText(title, scale.unit)} against the port's phase`}
        xLabel={last ? "port phase (rad)" : undefined}
        angle
        group="port"
        onHover={point}
        onPick={selectWell}
      />
    </figure>
  );
}

function PortPlots({ table }: { table: Column[] }) {
  const pointed = useSignal<number | null>(null);
  const traced = portCurve(table);
  const wells = wellsOf(traced, analysis.answer.value?.equilibria ?? []);
  const shared = { traced, wells, pointed };
  return (
    <>
      <PortPlot
        {...shared}
        title="potential"
        values={traced.energy}
        unit="GHz"
        colour="series-0"
        heightOf={(well) => well.energy}
      />
      <PortPlot
        {...shared}
        title="current"
        values={traced.current}
        unit="A"
        colour="series-2"
        heightOf={() => 0}
        last
      />
    </>
  );
}

function TurnsChoice() {
  return (
    <select
      aria-label="Turns of phase"
      value={draft.value.turns}
      onChange={(event) => change({ turns: Number(event.currentTarget.value) })}
    >
      {turnChoices.map((count) => (
        <option key={count} value={count}>
          {2 * count}π
        </option>
      ))}
    </select>
  );
}

export function Curves() {
  const answer = curve.answer.value;
  const lacksPort = live.value?.portIsJoined === false;
  return (
    <Card
      title="At the port"
      name="curves"
      from={[curve]}
      data={answer?.curve}
      hasPlots={answer !== undefined}
      tools={answer && <TurnsChoice />}
    >
      {lacksPort ? (
        <p class="note">
          The potential and the current-phase relation need a port that inductive elements join. Choose its nodes above
          the sliders.
        </p>
      ) : (
        <Result of={curve}>
          {answer && <PortPlots table={answer.curve} />}
          <Warnings list={answer?.warnings} />
        </Result>
      )}
    </Card>
  );
}
