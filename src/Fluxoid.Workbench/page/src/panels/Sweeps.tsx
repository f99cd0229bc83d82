import type { Column, Parameter, Roots, Sweep } from "../api";
import { downloadTable } from "../export/download";
import { drawnCarriers } from "../schematic/picture";
import { crossed, grouped, plots, swept, usualQuantities } from "../state/choices";
import { change } from "../state/draft";
import type { Query } from "../state/query";
import { firstLook, drivenSweep, kerrFree, quantumSweep, sweeps, sweetSpots } from "../state/results";
import { exportName, workspace } from "../state/workspace";
import { Box } from "./Box";
import { Card } from "./Card";
import { MapPlot } from "./MapPlot";
import { splitQuantities } from "./PlotFrame";
import { SweepAxis } from "./SweepAxis";
import { SweepLegend } from "./SweepLegend";
import { SweepPlot } from "./SweepPlot";
import { Warnings } from "./Warnings";

/** More curves than this in one plot are hard to tell apart. */
const mostElementsPlotted = 4;

function ofFirstElements(quantity: string): string[] {
  return drawnCarriers.value.slice(0, mostElementsPlotted).map((element) => `${quantity}(${element.name})`);
}

const presets: Record<string, () => string[][]> = {
  Hamiltonian: () => grouped([...usualQuantities.value, "energy"]),
  "Potential's derivatives": () => [["u2"], ["u3"], ["u4"]],
  "Normal modes": () => [["mode(1)", "mode(2)", "mode(3)"], ["self_kerr(1)"]],
  "Quantum levels": () => [["level(1)", "level(2)", "level(3)"], ["level(2) - 2 * level(1)"]],
  "Currents and phases": () => [ofFirstElements("current"), ofFirstElements("phase"), ["energy"]],
};

/** Takes these plots, less the empty ones; or with none given, the circuit's first plots again. */
function setPlots(wanted: string[][] | undefined) {
  change({ plots: wanted?.filter((plot) => plot.length > 0) ?? null });
}

function addPlot(text: string) {
  const quantities = splitQuantities(text);
  if (quantities.length > 0) setPlots([...plots.value, quantities]);
}

/** Every minimum if there are several, else the ground state. */
const tableOf = (answer: Sweep): Column[] => (answer.branches.length > 0 ? answer.branches : answer.ground);

/** Those of the sweeps, and then any more from the searches for the marked points. */
function warnings(): string[] {
  const ofSweeps = sweeps.flatMap((query) => query.answer.value?.warnings ?? []);
  const ofSearch = (label: string, search: Query<Roots>) => {
    const further = (search.answer.value?.warnings ?? []).filter((warning) => !ofSweeps.includes(warning));
    return further.map((warning) => `${label}: ${warning}`);
  };
  return [...ofSweeps, ...ofSearch("Kerr-free points", kerrFree), ...ofSearch("sweet spots", sweetSpots)];
}

/** The panel's own button downloads the first sweep that there is. */
const leadingSweep = () => sweeps.find((query) => query.answer.value);

function FurtherTable({ query, name }: { query: Query<Sweep>; name: string }) {
  const table = query !== leadingSweep() && query.answer.value?.ground;
  if (!table) return null;
  return (
    <button
      class="quiet"
      disabled={!query.current.value}
      title={`Download the ${name.toLowerCase()} quantities`}
      onClick={() => downloadTable(exportName(`${name.toLowerCase()}-sweep`), table)}
    >
      {name} CSV
    </button>
  );
}

function Tools() {
  return (
    <>
      <Box
        class="add"
        label="Add a plot"
        list="quantities"
        placeholder="add a plot, as in g3 / g4"
        value=""
        onCommit={addPlot}
      />
      <select
        aria-label="Choose a set of plots"
        value=""
        onChange={(event) => setPlots(presets[event.currentTarget.value]?.())}
      >
        <option value="">sets</option>
        {Object.keys(presets).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <FurtherTable query={quantumSweep} name="Level" />
      <FurtherTable query={drivenSweep} name="Driven" />
    </>
  );
}

function Stack({ parameter }: { parameter: Parameter }) {
  const all = plots.value;
  return (
    <div class="stack">
      {all.map((quantities, index) => {
        const onChange = (changed: string[]) => setPlots(all.with(index, changed));
        const frame = { quantities, last: index === all.length - 1, onChange };
        return crossed.value ? (
          <MapPlot key={index} along={parameter} up={crossed.value} {...frame} />
        ) : (
          <SweepPlot key={index} parameter={parameter} {...frame} />
        );
      })}
    </div>
  );
}

/** The catalogue, as suggestions for the boxes: without optional arguments, and with an order in place of N. */
function Suggestions() {
  const sample = (usage: string) => usage.replace(/\[.*\]/, "").replace(/N$/, "3");
  return (
    <datalist id="quantities">
      {workspace.value?.quantities.map(({ name, text }) => (
        <option key={name} value={sample(name)}>
          {text}
        </option>
      ))}
    </datalist>
  );
}

export function Sweeps() {
  const parameter = swept.value;
  const answer = leadingSweep()?.answer.value;
  return (
    <Card
      title="Sweep"
      name="sweep"
      from={[firstLook, ...sweeps]}
      data={answer && tableOf(answer)}
      hasPlots={parameter !== undefined}
      tools={parameter && <Tools />}
    >
      {parameter ? (
        <>
          <SweepAxis parameter={parameter} />
          <Stack parameter={parameter} />
          <SweepLegend parameter={parameter} />
          <Warnings list={warnings()} />
        </>
      ) : (
        <p class="note">
          {firstLook.finished.value
            ? "Plots appear here once the circuit has no errors and a parameter to vary."
            : "Computing…"}
        </p>
      )}
      <Suggestions />
    </Card>
  );
}
