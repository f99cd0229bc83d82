import type { Analysis, Column } from "../api";
import { largest, numberText, scaleFor, valueText } from "../format";
import { change, draft } from "../state/draft";
import { analysis, tabled, select, selected } from "../state/results";
import { Card, Result, Warnings } from "./Card";

const columnOf = ({ equilibria }: Analysis, name: "energy" | "index" | "multiplicity", unit = ""): Column => ({
  name,
  unit,
  values: equilibria.map((each) => each[name]),
});

function Rows({ answer }: { answer: Analysis }) {
  const columns = [
    columnOf(answer, "energy", "GHz"),
    ...answer.quantities.filter((each) => each.name !== "energy" && tabled.value.includes(each.name)),
  ].map((each) => ({ ...each, scale: scaleFor(largest(each.values), each.unit) }));
  const [only, second] = answer.equilibria;

  // A lone minimum reads better down the page.
  if (only && !second && only.index === 0 && only.multiplicity === 1 && !only.degenerate) {
    return (
      <table>
        <thead>
          <tr>
            <th colSpan={2}>{answer.complete ? "the only minimum" : "the only minimum found"}</th>
          </tr>
        </thead>
        <tbody>
          {columns.map((each) => (
            <tr key={each.name}>
              <td>{each.name}</td>
              <td>{valueText(each.values[0], each.unit, 6)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    );
  }
  return (
    <table class="states">
      <thead>
        <tr>
          <th>state</th>
          {columns.map((each) => (
            <th key={each.name}>
              {each.name}
              <small>{each.scale.unit || "\u00a0"}</small>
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
                {state.index > 0 ? "saddle" : row === 0 ? "ground" : "minimum"}
                {state.multiplicity > 1 && ` ×${numberText(state.multiplicity)}`}
                {state.degenerate && ", flat"}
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

export function Equilibria() {
  const answer = analysis.answer.value;
  const data = answer && [
    columnOf(answer, "energy", "GHz"),
    columnOf(answer, "index"),
    columnOf(answer, "multiplicity"),
    ...answer.quantities.filter((each) => each.name !== "energy"),
  ];
  return (
    <Card
      title="Equilibria"
      name="equilibria"
      from={[analysis]}
      data={data}
      tools={
        <label>
          <input
            type="checkbox"
            checked={draft.value.saddles}
            onChange={(event) => change({ saddles: event.currentTarget.checked })}
          />{" "}
          saddles
        </label>
      }
    >
      <Result of={analysis}>
        {answer && (
          <>
            <div class="scroll">
              <Rows answer={answer} />
            </div>
            <Warnings
              list={[
                ...(answer.total > answer.equilibria.length
                  ? [`these are the lowest ${answer.equilibria.length} of ${answer.total}`]
                  : []),
                ...answer.warnings,
              ]}
            />
          </>
        )}
      </Result>
    </Card>
  );
}
