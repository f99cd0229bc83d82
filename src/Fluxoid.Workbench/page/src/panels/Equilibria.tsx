import type { Analysis, Column, Equilibrium } from "../api";
import { numberText, scaleFor, valueText } from "../format";
import { denoised, withoutNoise } from "../noise";
import { column, largest } from "../numbers";
import { tabled } from "../state/choices";
import { change, draft } from "../state/draft";
import { analysis, sweep } from "../state/results";
import { select, selected } from "../state/selection";
import { Card } from "./Card";
import { Result } from "./Result";
import { Warnings } from "./Warnings";

/** Keeps a heading without a unit as tall as the others. */
const noUnit = "\u00a0";

function columnOf({ equilibria }: Analysis, name: "energy" | "index" | "multiplicity"): Column {
  return { name, unit: name === "energy" ? "GHz" : "", values: equilibria.map((each) => each[name]) };
}

const otherQuantities = (answer: Analysis) => answer.quantities.filter((each) => each.name !== "energy");

function cleaned(each: Column): Column {
  const swept = column(sweep.answer.value?.ground, each.name);
  const curve = swept && withoutNoise(swept.values, swept.unit);
  return { ...each, values: each.values.map((value) => denoised(value, each.unit, curve) ?? null) };
}

function shownColumns(answer: Analysis): Column[] {
  const others = otherQuantities(answer).filter((each) => tabled.value.includes(each.name));
  return [columnOf(answer, "energy"), ...others].map(cleaned);
}

function downloadedColumns(answer: Analysis): Column[] {
  const own = (["energy", "index", "multiplicity"] as const).map((name) => columnOf(answer, name));
  return [...own, ...otherQuantities(answer)];
}

function warningsOf({ equilibria, total, warnings }: Analysis): string[] {
  if (total <= equilibria.length) return warnings;
  return [`these are the lowest ${equilibria.length} of ${total}`, ...warnings];
}

function stateName({ index, multiplicity, degenerate }: Equilibrium, row: number): string {
  let name = row === 0 ? "ground" : "minimum";
  if (index > 0) name = "saddle";
  if (multiplicity > 1) name += ` ×${numberText(multiplicity)}`;
  if (degenerate) name += ", flat";
  return name;
}

function isLoneMinimum({ equilibria }: Analysis): boolean {
  const isPlain = ({ index, multiplicity, degenerate }: Equilibrium) =>
    index === 0 && multiplicity === 1 && !degenerate;
  return equilibria.length === 1 && equilibria.every(isPlain);
}

/** A lone minimum reads better down the page. */
function LoneMinimum({ answer }: { answer: Analysis }) {
  return (
    <table>
      <thead>
        <tr>
          <th colSpan={2}>{answer.complete ? "the only minimum" : "the only minimum found"}</th>
        </tr>
      </thead>
      <tbody>
        {shownColumns(answer).map((each) => (
          <tr key={each.name}>
            <td>{each.name}</td>
            <td>{valueText(each.values[0], each.unit, 6)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function States({ answer }: { answer: Analysis }) {
  const columns = shownColumns(answer).map((each) => ({ ...each, scale: scaleFor(largest(each.values), each.unit) }));
  return (
    <table class="states">
      <thead>
        <tr>
          <th>state</th>
          {columns.map((each) => (
            <th key={each.name}>
              {each.name}
              <small>{each.scale.unit || noUnit}</small>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {answer.equilibria.map((state, row) => (
          <tr key={row} class={row === selected.value ? "selected" : ""} onClick={() => select(row)}>
            <td>
              <label>
                <input type="radio" name="state" checked={row === selected.value} onChange={() => select(row)} />
                {stateName(state, row)}
              </label>
            </td>
            {columns.map((each) => (
              <td key={each.name}>{numberText((each.values[row] ?? NaN) * each.scale.factor, 4)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function SaddlesChoice() {
  return (
    <label>
      <input
        type="checkbox"
        checked={draft.value.saddles}
        onChange={(event) => change({ saddles: event.currentTarget.checked })}
      />{" "}
      saddles
    </label>
  );
}

export function Equilibria() {
  const answer = analysis.answer.value;
  return (
    <Card
      title="Equilibria"
      name="equilibria"
      from={[analysis]}
      data={answer && downloadedColumns(answer)}
      tools={<SaddlesChoice />}
    >
      <Result of={analysis}>
        {answer && (
          <>
            <div class="scroll">
              {isLoneMinimum(answer) ? <LoneMinimum answer={answer} /> : <States answer={answer} />}
            </div>
            <Warnings list={warningsOf(answer)} />
          </>
        )}
      </Result>
    </Card>
  );
}
