// The bar above the sweep's plots: what is swept, over what range, and how finely.
import type { Parameter } from "../api";
import { numberText, unitText } from "../format";
import { parameters } from "../state/circuit";
import { change, draft } from "../state/draft";
import { notice } from "../state/notice";
import { own } from "../state/records";
import { hovered } from "../state/selection";
import { rangeOf, resetRange, setRange, valueOf } from "../state/sliders";
import { Box } from "./Box";

const pointCounts = [51, 201, 1001, 5001];

/** `Number` alone would read an empty box as 0. */
const typedNumber = (text: string) => (text === "" ? NaN : Number(text));

function tryRange(name: string, low: number, high: number) {
  if (low < high && Number.isFinite(high - low)) setRange(name, [low, high]);
  else notice.value = { text: "A range takes two plain numbers, the lower first.", bad: true };
}

/** A component of its own, so that the pointer's moves redraw nothing else in the bar. */
function Position({ parameter }: { parameter: Parameter }) {
  return (
    <output class="position" aria-live="off">
      {parameter.name} = {numberText(hovered.value ?? valueOf(parameter))}
    </output>
  );
}

export function SweepAxis({ parameter }: { parameter: Parameter }) {
  const { name, unit } = parameter;
  const [low, high] = rangeOf(parameter);
  const from = (
    <Box
      class="end"
      label="Sweep from"
      value={String(low)}
      onCommit={(text) => tryRange(name, typedNumber(text), high)}
    />
  );
  const to = (
    <Box
      class="end"
      label="Sweep to"
      value={String(high)}
      onCommit={(text) => tryRange(name, low, typedNumber(text))}
    />
  );
  return (
    <div class="bar">
      <select
        aria-label="Parameter to plot against"
        value={name}
        onChange={(event) => change({ over: event.currentTarget.value })}
      >
        {parameters.value.map((each) => (
          <option key={each.name} value={each.name}>
            {each.name}
          </option>
        ))}
      </select>
      {from} to {to} {unitText(unit)}
      {own(draft.value.ranges, name) && (
        <button class="quiet" aria-label="Reset the range" title="Reset the range" onClick={() => resetRange(name)}>
          ↺
        </button>
      )}
      <select
        aria-label="Points"
        value={draft.value.points}
        onChange={(event) => change({ points: Number(event.currentTarget.value) })}
      >
        {pointCounts.map((points) => (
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
