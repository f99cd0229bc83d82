// The bar above the sweep's plots: what is swept, over what range, and how finely.
import type { Parameter } from "../api";
import { numberText, scaleOfParameter } from "../format";
import { cleanDigits, toDigits } from "../numbers";
import { crossed } from "../state/choices";
import { parameters } from "../state/circuit";
import { change, draft } from "../state/draft";
import { notice } from "../state/notice";
import { own } from "../state/records";
import { sweep } from "../state/results";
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
      {parameter.name} = {numberText((hovered.value ?? valueOf(parameter)) * scaleOfParameter(parameter).factor)}
    </output>
  );
}

function Ends({ parameter, label }: { parameter: Parameter; label: string }) {
  const { name } = parameter;
  const { factor, unit } = scaleOfParameter(parameter);
  const [low, high] = rangeOf(parameter);
  const shown = (end: number) => String(toDigits(end * factor, cleanDigits));
  const setLow = (text: string) => tryRange(name, typedNumber(text) / factor, high);
  const setHigh = (text: string) => tryRange(name, low, typedNumber(text) / factor);
  return (
    <>
      <Box class="end" label={`${label} from`} value={shown(low)} onCommit={setLow} /> to{" "}
      <Box class="end" label={`${label} to`} value={shown(high)} onCommit={setHigh} /> {unit}
      {own(draft.value.ranges, name) && (
        <button class="quiet" aria-label="Reset the range" title="Reset the range" onClick={() => resetRange(name)}>
          ↺
        </button>
      )}
    </>
  );
}

function CurveChoices({ parameter }: { parameter: Parameter }) {
  return (
    <>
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
      {(draft.value.groundOnly || !!sweep.answer.value?.branches.length) && (
        <label>
          <input
            type="checkbox"
            checked={!draft.value.groundOnly}
            onChange={(event) => change({ groundOnly: !event.currentTarget.checked })}
          />{" "}
          all minima
        </label>
      )}
      <Position parameter={parameter} />
    </>
  );
}

export function SweepAxis({ parameter }: { parameter: Parameter }) {
  const names = parameters.value.map(({ name }) => name);
  const options = (among: string[]) => among.map((name) => <option key={name}>{name}</option>);
  const second = crossed.value;
  return (
    <div class="bar">
      <select
        aria-label="Parameter to plot against"
        value={parameter.name}
        onChange={(event) => change({ over: event.currentTarget.value })}
      >
        {options(names)}
      </select>
      <Ends parameter={parameter} label="Sweep" />
      {names.length > 1 && (
        <select
          aria-label="Second parameter, for a map"
          value={second?.name ?? ""}
          onChange={(event) => change({ across: event.currentTarget.value || null })}
        >
          <option value="">{second ? "no map" : "map…"}</option>
          {options(names.filter((name) => name !== parameter.name))}
        </select>
      )}
      {second ? <Ends parameter={second} label="Map" /> : <CurveChoices parameter={parameter} />}
    </div>
  );
}
