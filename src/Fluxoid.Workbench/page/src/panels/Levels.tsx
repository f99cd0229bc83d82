import type { Spectrum } from "../api";
import { numberText, valueText } from "../format";
import { settledDifference } from "../noise";
import { colourOf, labelOf, levelsFigure } from "../plots/levels";
import { Plot } from "../plots/Plot";
import { levelCount, usualLevelCount } from "../state/choices";
import { change, draft } from "../state/draft";
import { spectrum } from "../state/results";
import { isOfLevels } from "../state/view";
import { Card } from "./Card";
import { Result } from "./Result";
import { Warnings } from "./Warnings";

const levelCounts = [3, 5, 8, 12, 20];
const methods = ["exact", "effective", "born-oppenheimer", "tight-binding"];

function Tools({ levels }: { levels: number }) {
  return (
    <>
      <select
        aria-label="Number of levels"
        value={levels}
        onChange={(event) => change({ levels: Number(event.currentTarget.value) })}
      >
        {levelCounts.map((count) => (
          <option key={count} value={count}>
            {count}
          </option>
        ))}
      </select>
      <select
        aria-label="Method"
        value={draft.value.method ?? ""}
        onChange={(event) => change({ method: event.currentTarget.value || null })}
      >
        <option value="">auto</option>
        {methods.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <button class="quiet" aria-label="Hide the quantum levels" onClick={() => change({ levels: 0 })}>
        ×
      </button>
    </>
  );
}

/** A Kerr is a small difference of levels, so fewer of its digits are settled. */
const kerrDigits = 4;

/** Where a qubit's f is off by more than this share, it is a plasma frequency and no rival to the levels. */
const largestMiss = 0.2;

function suitsExpansion({ exact, expansion, labels, levels }: Spectrum): boolean {
  if (expansion.f === null) return false;

  // Among several parts, the lowest level need not be the port's.
  const own = labels.length > 0 ? (exact.f ?? expansion.f) : (levels[1] ?? NaN);
  return !isOfLevels.value || Math.abs(expansion.f / own - 1) < largestMiss;
}

/** For a circuit with no expansion to compare with. With several modes, level 2 need not be level 1's next. */
function LowestSteps({ answer }: { answer: Spectrum }) {
  const [, first = NaN, second = NaN] = answer.levels;
  const frequency = valueText(first, "GHz");
  const anharmonicity = valueText(settledDifference(second - 2 * first, second), "GHz", kerrDigits);
  return (
    <p class="summary">
      lowest levels: f₀₁ <b>{frequency}</b>{" "}
      {answer.wavefunctions.length > 0 && (
        <>
          f₁₂ − f₀₁ <b>{anharmonicity}</b>{" "}
        </>
      )}
      {answer.method}
    </p>
  );
}

function whyPortLevelsAreMissing({ method, exact }: Spectrum): string {
  if (method === "tight-binding") return "Tight binding cannot tell which levels are the port's.";
  const missing = exact.f === null ? "levels are" : "second level is";
  return `The port's ${missing} not among those found; ask for more levels.`;
}

function Comparison({ answer }: { answer: Spectrum }) {
  const { exact, expansion } = answer;
  return (
    <>
      <p class="summary">
        port ({answer.method}): f₀₁ <b>{valueText(exact.f, "GHz")}</b> f₁₂ − f₀₁{" "}
        <b>{valueText(exact.kerr && settledDifference(exact.kerr, exact.f ?? 0), "GHz", kerrDigits)}</b>
      </p>
      <p class="summary">
        expansion: f <b>{valueText(expansion.f, "GHz")}</b> kerr <b>{valueText(expansion.kerr, "GHz", kerrDigits)}</b>
      </p>
      {exact.kerr === null && <p class="summary">{whyPortLevelsAreMissing(answer)}</p>}
    </>
  );
}

function Ladder({ answer }: { answer: Spectrum }) {
  const caption =
    answer.wavefunctions.length > 0 ? "wavefunctions on their levels (GHz) against phase" : "levels (GHz)";
  return (
    <div class="ladder">
      <Plot key={caption} figure={levelsFigure(answer)} angle caption={caption} />
      <ol aria-label="Levels in GHz">
        {answer.levels.map((level, k) => (
          <li key={k} style={{ color: `var(--${colourOf(answer, k)})` }}>
            <span class="label">{labelOf(answer, k)}</span> {numberText(level)}
          </li>
        ))}
        <li>GHz</li>
      </ol>
    </div>
  );
}

export function Levels() {
  const levels = levelCount.value;
  if (!levels) {
    return (
      <button class="wide" onClick={() => change({ levels: usualLevelCount })}>
        Show the quantum levels
      </button>
    );
  }
  const answer = spectrum.answer.value;
  const data = answer && [{ name: "level", unit: "GHz", values: answer.levels }];
  return (
    <Card
      title="Levels"
      name="levels"
      from={[spectrum]}
      tools={<Tools levels={levels} />}
      hasPlots={answer !== undefined}
      data={data}
    >
      <Result of={spectrum}>
        {answer && (
          <>
            {suitsExpansion(answer) ? <Comparison answer={answer} /> : <LowestSteps answer={answer} />}
            <Ladder answer={answer} />
            <Warnings list={answer.warnings} />
          </>
        )}
      </Result>
    </Card>
  );
}
