// The figure of a spectrum.
import type { Spectrum, Values } from "../api";
import { column, largest, span, type Range } from "../numbers";
import { seriesColour, type Figure, type Line } from "./figure";

/** The bare ladder stands on a stretch of axis that has no multiple of π, and so no tick. */
const ladderAxis: Range = [1, 2];
const rung: Range = [1.05, 1.95];
const labelPlaces = [1.2, 1.5, 1.8];

/** The room left around the ladder and under the potential, as shares of the top level. */
const margins = { ladder: 0.1, potential: 0.05 };

/** A wavefunction's height, in mean gaps between levels: just under half, so that neighbours do not touch. */
const waveHeight = 0.45;

const topOf = (levels: number[]) => levels.at(-1) || 1;

export const labelOf = ({ labels }: Spectrum, level: number) => labels[level] ?? `|${level}⟩`;

/** As in the sweep, whose first curve is level 1. Its curves of parts are in another order, so those get no colour. */
export const colourOf = ({ labels }: Spectrum, level: number) =>
  level === 0 || labels.length > 0 ? "ink" : seriesColour(level - 1);

/** Close levels' labels stand side by side. */
function ladder(spectrum: Spectrum): Figure {
  const { levels } = spectrum;
  const top = topOf(levels);
  return {
    x: ladderAxis,
    y: [-margins.ladder * top, (1 + margins.ladder) * top],
    lines: levels.map((level, k) => ({ x: rung, y: [level, level], colour: colourOf(spectrum, k), width: 2 })),
    tags: levels.map((level, k) => ({
      x: labelPlaces[k % labelPlaces.length]!,
      y: level,
      text: labelOf(spectrum, k),
      colour: colourOf(spectrum, k),
    })),
  };
}

function wavesInPotential(spectrum: Spectrum, phase: Values, potential: Values): Figure {
  const { levels, wavefunctions } = spectrum;
  const top = topOf(levels);
  const gap = top / (levels.length - 1);
  const waves = levels.map((level, k): Line => {
    const psi = column(wavefunctions, `psi${k}`)?.values ?? [];
    const gain = (waveHeight * gap) / largest(psi);
    const y = psi.map((value) => level + gain * (value ?? 0));
    return { x: phase, y, colour: colourOf(spectrum, k), width: 1.4, fillTo: level };
  });
  const floor = Math.min(-gap / 2, ...potential.map((value) => value ?? 0));
  return {
    x: span(phase as number[]),
    y: [floor - margins.potential * top, top + gap],
    lines: [{ x: phase, y: potential, colour: "muted", width: 1.5 }, ...waves],
  };
}

/** Each wavefunction on its level in the potential; with more than one degree of freedom, the ladder alone. */
export function levelsFigure(spectrum: Spectrum): Figure {
  const phase = column(spectrum.wavefunctions, "phase")?.values;
  const potential = column(spectrum.wavefunctions, "potential")?.values;
  return phase && potential ? wavesInPotential(spectrum, phase, potential) : ladder(spectrum);
}
