import { column, type Spectrum } from "../api";
import { largest, numberText, valueText } from "../format";
import { seriesColour, type Figure, type Line } from "../plots/figure";
import { Plot } from "../plots/Plot";
import { change, draft } from "../state/draft";
import { spectrum } from "../state/results";
import { Card, Result, Warnings } from "./Card";

/** Each wavefunction on its level in the potential; with more than one degree of freedom, the ladder alone, on a stretch of axis with no tick. */
function figureOf({ levels, wavefunctions }: Spectrum): Figure {
  const x = column(wavefunctions, "phase")?.values,
    potential = column(wavefunctions, "potential")?.values,
    top = levels.at(-1) || 1,
    gap = top / (levels.length - 1);
  if (!x || !potential)
    return {
      x: [1, 2],
      y: [-0.1 * top, 1.1 * top],
      lines: levels.map((level, k) => ({ x: [1.1, 1.9], y: [level, level], colour: seriesColour(k), width: 2 })),
    };
  const waves = levels.map((level, k): Line => {
    const psi = column(wavefunctions, `psi${k}`)?.values ?? [],
      size = (0.45 * gap) / largest(psi);
    return {
      x,
      y: psi.map((value) => level + size * (value ?? 0)),
      colour: seriesColour(k),
      width: 1.4,
      fillTo: level,
    };
  });
  const across = x as number[],
    floor = Math.min(...potential.map((value) => value ?? 0));
  return {
    x: [Math.min(...across), Math.max(...across)],
    y: [Math.min(floor, -0.5 * gap) - 0.05 * top, top + gap],
    lines: [{ x, y: potential, colour: "muted", width: 1.5 }, ...waves],
  };
}

export function Levels() {
  const { levels, method } = draft.value,
    answer = spectrum.answer.value,
    waves = answer?.wavefunctions.length ? answer.wavefunctions : undefined;
  if (!levels)
    return (
      <button class="wide" onClick={() => change({ levels: 5 })}>
        Show the quantum levels
      </button>
    );
  const tools = (
    <>
      <select
        aria-label="Number of levels"
        value={levels}
        onChange={(event) => change({ levels: Number(event.currentTarget.value) })}
      >
        {[3, 5, 8, 12, 20].map((count) => (
          <option key={count} value={count}>
            {count}
          </option>
        ))}
      </select>
      <select
        aria-label="Method"
        value={method ?? ""}
        onChange={(event) => change({ method: event.currentTarget.value || null })}
      >
        <option value="">auto</option>
        {["exact", "effective", "born-oppenheimer", "tight-binding"].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <button class="quiet" aria-label="Hide the quantum levels" onClick={() => change({ levels: null })}>
        ×
      </button>
    </>
  );
  const [, first = NaN, second = NaN] = answer?.levels ?? [];
  return (
    <Card
      title="Levels"
      name="levels"
      from={[spectrum]}
      tools={tools}
      plots={!!answer}
      data={answer && [{ name: "level", unit: "GHz", values: answer.levels }]}
    >
      <Result of={spectrum}>
        {answer && (
          <>
            <p class="summary">
              f₀₁ <b>{valueText(first, "GHz")}</b> f₁₂ − f₀₁ <b>{valueText(second - 2 * first, "GHz", 4)}</b>{" "}
              {answer.method}
            </p>
            <div class="ladder">
              <Plot
                key={!waves}
                figure={figureOf(answer)}
                angle
                caption={waves ? "wavefunctions on their levels (GHz) against phase" : "levels (GHz)"}
              />
              <ol aria-label="Levels in GHz">
                {answer.levels.map((level, k) => (
                  <li key={k} style={{ color: `var(--${seriesColour(k)})` }}>
                    {numberText(level)}
                  </li>
                ))}
                <li>GHz</li>
              </ol>
            </div>
            <Warnings list={answer.warnings} />
          </>
        )}
      </Result>
    </Card>
  );
}
