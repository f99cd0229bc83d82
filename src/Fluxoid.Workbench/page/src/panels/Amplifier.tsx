import type { Amplifier as Answer, Column } from "../api";
import { axisText, valueText } from "../format";
import { column, span } from "../numbers";
import { rangesOfRows } from "../plots/branches";
import { seriesColour, type Figure } from "../plots/figure";
import { Plot } from "../plots/Plot";
import { extent } from "../plots/ranges";
import { curveAt } from "../plots/series";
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

const figureOf = ({ figures }: Answer, name: string) => column(figures, name)?.values[0] ?? NaN;

/** The gain at the peak's present frequency as the drives rise, hatched where the state does not last. */
function ByDrive({ answer }: { answer: Answer }) {
  const [level, strength, gain, stable] = answer.byDrive;
  if (!level || !strength || !gain || !stable || level.values.length < 2) return null;
  const x = strength.values as number[];
  const strengthAt = (dB: number) => curveAt({ along: level, data: strength }, dB) ?? NaN;
  const jump = answer.limit === "jump" ? strengthAt(figureOf(answer, "margin")) : NaN;
  const stretch = (isPast: boolean) => gain.values.map((value, row) => (x[row]! > jump === isPast ? value : null));
  const peak = figureOf(answer, "peak gain");
  const colour = seriesColour(0);
  const figure: Figure = {
    x: span(x),
    y: extent([...gain.values, peak || null]),
    lines: [false, true].map((isPast) => ({ x, y: stretch(isPast), colour, width: 2 })),
    dots: [{ x: strengthAt(0), y: peak, colour }],
    rules: [{ x: jump, colour: "ink", dashed: true }],
    doubts: rangesOfRows(x, (row) => stable.values[row] === 0),
  };
  const title = `gain at ${valueText(figureOf(answer, "at"), "GHz", 4)}`;
  const xLabel = axisText(strength.name, strength.unit);
  return (
    <figure class="last">
      <figcaption>
        <b>{title}</b> <span class="unit">dB{Number.isFinite(jump) && "; dashed: a jump"}</span>
      </figcaption>
      <Plot figure={figure} xLabel={xLabel} caption={`${title} (dB) against ${xLabel}`} />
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
            <ByDrive answer={answer} />
            <Warnings list={answer.warnings} />
          </>
        )}
      </Result>
    </Card>
  );
}
