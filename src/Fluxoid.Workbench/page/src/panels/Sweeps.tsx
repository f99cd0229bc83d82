import type { Column, Parameter, Roots } from "../api";
import { numberText, unitText } from "../format";
import { multistableRanges } from "../plots/branches";
import { parameters, rangeOf, setRange, setValue, valueOf } from "../state/circuit";
import { change, draft, own } from "../state/draft";
import type { Query } from "../state/query";
import {
  carriers,
  grouped,
  hovered,
  kerrFree,
  plots,
  quantumSweep,
  sweep,
  sweetSpots,
  swept,
  tuned,
  usualPlots,
} from "../state/results";
import { notice, workspace } from "../state/workspace";
import { downloadTable } from "../download";
import { Box } from "./Box";
import { Card, exportName, Warnings } from "./Card";
import { rootsOf, splitQuantities, SweepPlot } from "./SweepPlot";

const presets: Record<string, () => string[][]> = {
  Hamiltonian: () => grouped([...new Set([...usualPlots.value, "energy"])]),
  "Potential's derivatives": () => [["u2"], ["u3"], ["u4"]],
  "Normal modes": () => [["mode(1)", "mode(2)", "mode(3)"], ["self_kerr(1)"]],
  "Quantum levels": () => [["level(1)", "level(2)", "level(3)"], ["level(2) - 2 * level(1)"]],
  "Currents and phases": () => [
    ...["current", "phase"].map((kind) => carriers.value.slice(0, 4).map((element) => `${kind}(${element.name})`)),
    ["energy"],
  ],
};

function Axis({ parameter }: { parameter: Parameter }) {
  const range = rangeOf(parameter);
  const end = (which: 0 | 1) => (
    <Box
      class="end"
      label={which ? "Sweep to" : "Sweep from"}
      value={String(range[which])}
      onCommit={(text) => {
        const [low, high] = range.with(which, text === "" ? NaN : Number(text)) as [number, number];
        if (low < high && Number.isFinite(high - low)) setRange(parameter.name, [low, high]);
        else notice.value = { text: "A range takes two plain numbers, the lower first.", bad: true };
      }}
    />
  );
  return (
    <div class="bar">
      <select
        aria-label="Parameter to plot against"
        value={parameter.name}
        onChange={(event) => change({ over: event.currentTarget.value })}
      >
        {parameters.value.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      {end(0)} to {end(1)} {unitText(parameter.unit)}
      {own(draft.value.ranges, parameter.name) && (
        <button
          class="quiet"
          aria-label="Reset the range"
          title="Reset the range"
          onClick={() => setRange(parameter.name, null)}
        >
          ↺
        </button>
      )}
      <select
        aria-label="Points"
        value={draft.value.points}
        onChange={(event) => change({ points: Number(event.currentTarget.value) })}
      >
        {[51, 201, 1001, 5001].map((points) => (
          <option key={points} value={points}>
            {points} points
          </option>
        ))}
      </select>
      <label>
        <input
          type="checkbox"
          checked={!draft.value.groundOnly}
          onChange={(event) => change({ groundOnly: !event.currentTarget.checked })}
        />{" "}
        all minima
      </label>
      <Position parameter={parameter} />
    </div>
  );
}

const Position = ({ parameter }: { parameter: Parameter }) => (
  <output class="position" aria-live="off">
    {parameter.name} = {numberText(hovered.value ?? valueOf(parameter))}
  </output>
);

function Marks({
  query,
  kind,
  label,
  parameter,
}: {
  query: Query<Roots>;
  kind: string;
  label: string;
  parameter: Parameter;
}) {
  const roots = rootsOf(query),
    failure = query.current.value && query.outcome.value?.failure;
  if (failure)
    return (
      <span class={`key ${kind}`} title={failure.message}>
        {label}: not marked
      </span>
    );
  return roots.length === 0 ? null : (
    <span class={`key ${kind}`}>
      {label}
      {roots.slice(0, 4).map((root) => (
        <button
          key={root}
          class="quiet"
          title={`Go to ${root}`}
          onClick={() => setValue(parameter.name, Number(root.toPrecision(12)))}
        >
          {numberText(Math.abs(root) < 1e-12 ? 0 : root, 4)}
        </button>
      ))}
      {roots.length > 4 && "…"}
    </span>
  );
}

/** Every minimum if there are several, else the ground state. */
const tableOf = (answer?: { ground: Column[]; branches: Column[] }) =>
  answer?.branches.length ? answer.branches : answer?.ground;

export function Sweeps() {
  const parameter = swept.value,
    answer = sweep.answer.value,
    all = plots.value,
    levels = quantumSweep.answer.value?.ground;
  const tools = parameter && (
    <>
      <Box
        class="add"
        label="Add a plot"
        list="quantities"
        placeholder="add a plot, as in g3 / g4"
        value=""
        onCommit={(text) => {
          if (splitQuantities(text).length > 0) change({ plots: [...all, splitQuantities(text)] });
        }}
      />
      <select
        aria-label="Choose a set of plots"
        value=""
        onChange={(event) =>
          change({ plots: presets[event.currentTarget.value]?.().filter((plot) => plot.length > 0) ?? null })
        }
      >
        <option value="">sets</option>
        {Object.keys(presets).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      {levels && (
        <button
          class="quiet"
          disabled={!quantumSweep.current.value}
          title="Download the quantum quantities"
          onClick={() => downloadTable(exportName("level-sweep"), levels)}
        >
          Levels CSV
        </button>
      )}
    </>
  );
  return (
    <Card
      title="Sweep"
      name="sweep"
      from={[sweep, quantumSweep]}
      data={tableOf(answer)}
      plots={!!parameter}
      tools={tools}
    >
      {parameter ? (
        <>
          <Axis parameter={parameter} />
          <div class="stack">
            {all.map((quantities, index) => (
              <SweepPlot
                key={index}
                quantities={quantities}
                last={index === all.length - 1}
                onChange={(changed) => change({ plots: all.with(index, changed).filter((plot) => plot.length > 0) })}
              />
            ))}
          </div>
          <div class="bar legend">
            {answer && answer.branches.length > 0 && (
              <>
                <span class="key ground">ground state</span>
                <span class="key others">other minima</span>
              </>
            )}
            {answer && multistableRanges(answer).length > 0 && <span class="key multistable">multistable</span>}
            <Marks query={kerrFree} kind="kerr-free" label="Kerr-free" parameter={parameter} />
            <Marks query={sweetSpots} kind="sweet" label={`sweet spots of ${tuned.value}`} parameter={parameter} />
          </div>
          <Warnings list={[...(answer?.warnings ?? []), ...(quantumSweep.answer.value?.warnings ?? [])]} />
        </>
      ) : (
        <p class="note">Plots appear here once the circuit has no errors and a parameter to vary.</p>
      )}
      <datalist id="quantities">
        {workspace.value?.quantities.map((each) => (
          <option key={each.name} value={each.name.replace(/\[.*\]/, "").replace(/N$/, "3")}>
            {each.text}
          </option>
        ))}
      </datalist>
    </Card>
  );
}
