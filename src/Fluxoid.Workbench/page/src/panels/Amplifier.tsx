import type { Amplifier as Answer, Column } from "../api";
import { axisText, valueText } from "../format";
import { span } from "../numbers";
import { rangesOfRows } from "../plots/branches";
import { seriesColour, type Figure } from "../plots/figure";
import { Plot } from "../plots/Plot";
import { extent } from "../plots/ranges";
import { amplifier } from "../state/results";
import { Card } from "./Card";
import { Result } from "./Result";
import { Warnings } from "./Warnings";

const limits = { unknown: "margin", none: "margin", oscillation: "margin to oscillation", jump: "margin to a jump" };

function verdict({ stable, input, output }: Answer): string {
  if (stable === false) return "not an amplifier: it oscillates";
  const path = input === output ? `in reflection at ${input}` : `from ${input} to ${output}`;
  return `${path}, ${stable ? "stable" : "stability not checked"}`;
}

function Figures({ answer }: { answer: Answer }) {
  const textOf = ({ name, values: [value], unit }: Column) => {
    if (value === null && name === "margin" && answer.limit === "none") return "over 10 dB";
    return value === null && !amplifier.finished.value ? "…" : valueText(value, unit, 4);
  };
  return (
    <table>
      <thead>
        <tr>
          <th colSpan={2} class={answer.stable === false ? "failure" : ""}>
            {verdict(answer)}
          </th>
        </tr>
      </thead>
      <tbody>
        {answer.figures.map((each) => (
          <tr key={each.name}>
            <td>{each.name === "margin" ? limits[answer.limit] : each.name}</td>
            <td>{textOf(each)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The peak's gain as the drives rise, hatched where the state does not last. */
function ByDrive({ table: [level, strength, gain, stable] }: { table: Column[] }) {
  if (!level || !strength || !gain || !stable || level.values.length < 2) return null;
  const x = strength.values as number[];
  const now = level.values.indexOf(0);
  const figure: Figure = {
    x: span(x),
    y: extent(gain.values),
    lines: [{ x, y: gain.values, colour: seriesColour(0), width: 2 }],
    dots: [{ x: x[now] ?? NaN, y: gain.values[now] ?? NaN, colour: seriesColour(0) }],
    doubts: rangesOfRows(x, (row) => stable.values[row] === 0),
  };
  const xLabel = axisText(strength.name, strength.unit);
  return (
    <figure class="last">
      <figcaption>
        <b>peak gain</b> <span class="unit">dB</span>
      </figcaption>
      <Plot figure={figure} xLabel={xLabel} caption={`peak gain (dB) against ${xLabel}`} />
    </figure>
  );
}

export function Amplifier() {
  const answer = amplifier.answer.value;
  return (
    <Card title="Amplifier" name="amplifier" from={[amplifier]} data={answer?.byDrive} hasPlots={answer !== undefined}>
      <Result of={amplifier}>
        {answer && (
          <>
            <Figures answer={answer} />
            <ByDrive table={answer.byDrive} />
            <Warnings list={answer.warnings} />
          </>
        )}
      </Result>
    </Card>
  );
}
