// What the page asks the library about the circuit.
import { computed, signal } from "@preact/signals";
import type { Analysis, Curve, Roots, Spectrum, Sweep } from "../api";
import { accepted, drawnElements, live, parameters, port, rangeOf, subject } from "./circuit";
import { draft } from "./draft";
import { Query } from "./query";
import { suggestedQuantities } from "./source";

// Each of these points is a diagonalisation.
const quantumPoints = 101;
const mostCurrents = 200;

export const isQuantum = (quantity: string) => /\b(level|charge_element|phase_element)\s*\(/i.test(quantity);
export const carriers = computed(() =>
  drawnElements.value.filter((element) => !["capacitor", "mutual", "current"].includes(element.type)),
);

/** The parameter along the plots: the user's choice, else a flux, else one that starts at 0, as an offset charge does. */
export const swept = computed(() => {
  const all = parameters.value;
  return (
    all.find((each) => each.name === draft.value.over) ??
    all.find((each) => /Phi0|rad|deg/.test(each.unit)) ??
    all.find((each) => each.value === 0) ??
    all[0]
  );
});

/** Levels share a plot, and so do modes. */
export const grouped = (quantities: string[]) => [
  ...quantities
    .reduce((groups, quantity) => {
      const key = /^(level|mode)\(\d+\)$/.exec(quantity)?.[1] ?? quantity;
      return groups.set(key, [...(groups.get(key) ?? []), quantity]);
    }, new Map<string, string[]>())
    .values(),
];

export const usualPlots = computed(() =>
  (live.value?.defaults ?? []).filter((quantity) => quantity !== "g4" && quantity !== "phi_zpf").slice(0, 4),
);
const firstPlots = computed(() => {
  const suggested = suggestedQuantities(accepted.value?.text ?? "");

  // A file that speaks of levels or modes is not well served by the port's expansion.
  const usual = suggested.some((each) => /^(level|mode)/.test(each)) ? [] : usualPlots.value,
    plots = grouped([...new Set([...suggested, ...usual])]);
  return plots.flat().includes("energy") ? plots.slice(0, 4) : [...plots.slice(0, 3), ["energy"]];
});
export const plots = computed(() => draft.value.plots ?? firstPlots.value);
export const plotted = computed(() => [...new Set(plots.value.flat())]);

/** The table of equilibria has the plotted quantities that belong to a state, or failing those the usual ones. */
export const tabled = computed(() => {
  const classical = plotted.value.filter((quantity) => !isQuantum(quantity));
  return classical.some((quantity) => quantity !== "energy") ? classical : [...classical, ...usualPlots.value];
});

/** The swept parameter's own slider is left out of the question, so moving it costs no sweep. */
export function sweepQuestion(quantities: string[], most = Infinity) {
  const parameter = swept.value,
    question = subject(parameter?.name);
  if (!parameter || !question) return null;
  const [from, to] = parameter.whole ? (rangeOf(parameter).map(Math.round) as [number, number]) : rangeOf(parameter),
    limit = Math.min(most, draft.value.points);
  const stride = Math.ceil((to - from) / (limit - 1)) || 1,
    points = parameter.whole ? Math.floor((to - from) / stride) + 1 : limit;
  return {
    ...question,
    quantities,
    over: { name: parameter.name, from, to: parameter.whole ? from + stride * (points - 1) : to },
    points,
  };
}

export const sweep = new Query<Sweep>(
  "sweep",
  () => {
    const question = sweepQuestion(plotted.value.filter((quantity) => !isQuantum(quantity)));
    return question && { ...question, groundOnly: draft.value.groundOnly };
  },
  { foreground: true },
);

export const quantumSweep = new Query<Sweep>(
  "sweep",
  () => {
    const question = plotted.value.some(isQuantum)
      ? sweepQuestion(plotted.value.filter(isQuantum), quantumPoints)
      : null;
    return question && { ...question, groundOnly: true };
  },
  { background: true },
);

export const analysis = new Query<Analysis>(
  "analyze",
  () => {
    const question = subject(),
      currents = carriers.value.slice(0, mostCurrents).map((element) => `current(${element.name})`);
    return question && { ...question, saddles: draft.value.saddles, quantities: [...tabled.value, ...currents] };
  },
  { background: true },
);

export const curve = new Query<Curve>(
  "curve",
  () => {
    const question = port.value && subject();
    return question && { ...question, points: 401, turns: draft.value.turns };
  },
  { background: true },
);

export const spectrum = new Query<Spectrum>(
  "spectrum",
  () => {
    const question = subject(),
      { levels, method } = draft.value;
    return question && levels ? { ...question, levels, method } : null;
  },
  { background: true },
);

/** Searches wait for the slider to rest, and leave the cores to the plots meanwhile. */
const search = (condition: (parameter: string) => string | undefined) =>
  new Query<Roots>(
    "find",
    () => {
      const question = sweepQuestion([]),
        where = question && !swept.value?.whole && condition(question.over.name);
      return question && where ? { ...question, where } : null;
    },
    { restMs: 200 },
  );

export const tuned = computed(() =>
  [...plotted.value, ...usualPlots.value].find((quantity) => /^(f|(mode|level)\(\d+\))$/.test(quantity)),
);
export const kerrFree = search(() => (plotted.value.includes("kerr") ? "kerr = 0" : undefined));
export const sweetSpots = search((parameter) => tuned.value && `d(${tuned.value}, ${parameter}) = 0`);

const chosen = signal(0);
export const selected = computed(() =>
  chosen.value < (analysis.answer.value?.equilibria.length ?? 0) ? chosen.value : 0,
);
export const select = (row: number) => {
  chosen.value = row;
};

/** The swept parameter's value under the pointer. */
export const hovered = signal<number | null>(null);
