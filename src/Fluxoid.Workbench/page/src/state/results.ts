// What the page asks the library about the circuit.
import type { Analysis, Curve, Parameter, Question, Roots, Spectrum, Sweep, SweepQuestion } from "../api";
import { carriers, isClassical, isQuantum, plotted, swept, tabled, tuned } from "./choices";
import { port, subject } from "./circuit";
import { draft } from "./draft";
import { Query } from "./query";
import { rangeOf } from "./sliders";

/** Each of these points is a diagonalisation. */
const quantumPoints = 101;

/** The server takes 256 quantities, and the table needs some of them. */
const mostCurrents = 200;

/** About one for each pixel of the panel's width. */
const curvePoints = 401;

/** Searches wait for the slider to rest, and leave the cores to the plots meanwhile. */
const searchRestMs = 200;

interface Grid {
  from: number;
  to: number;
  points: number;
}

function gridOf(parameter: Parameter, mostPoints: number): Grid {
  const [low, high] = rangeOf(parameter);
  if (!parameter.whole) return { from: low, to: high, points: mostPoints };

  // A count must land on whole numbers, so its grid may stop short of the range's end.
  const from = Math.round(low);
  const width = Math.round(high) - from;
  const stride = Math.ceil(width / (mostPoints - 1)) || 1;
  const steps = Math.floor(width / stride);
  return { from, to: from + stride * steps, points: steps + 1 };
}

/** The swept parameter's own slider is left out of the question, so moving it costs no sweep. */
export function sweepQuestion(quantities: string[], mostPoints = Infinity): SweepQuestion | null {
  const parameter = swept.value;
  const question = subject({ except: parameter?.name });
  if (!parameter || !question) return null;
  const { from, to, points } = gridOf(parameter, Math.min(mostPoints, draft.value.points));
  return { ...question, quantities, over: { name: parameter.name, from, to }, points };
}

function classicalQuestion(): Question | null {
  const question = sweepQuestion(plotted.value.filter(isClassical));
  return question && { ...question, groundOnly: draft.value.groundOnly };
}

function quantumQuestion(): Question | null {
  const quantities = plotted.value.filter(isQuantum);
  if (quantities.length === 0) return null;
  const question = sweepQuestion(quantities, quantumPoints);
  return question && { ...question, groundOnly: true };
}

function analysisQuestion(): Question | null {
  const question = subject();
  const currents = carriers.value.slice(0, mostCurrents).map((element) => `current(${element.name})`);
  return question && { ...question, saddles: draft.value.saddles, quantities: [...tabled.value, ...currents] };
}

function curveQuestion(): Question | null {
  const question = port.value && subject();
  return question && { ...question, points: curvePoints, turns: draft.value.turns };
}

function spectrumQuestion(): Question | null {
  const question = subject();
  const { levels, method } = draft.value;
  return question && levels ? { ...question, levels, method } : null;
}

/** A search along the plots for a condition on the swept parameter, if there is one to ask. */
function search(condition: (parameter: string) => string | undefined): Query<Roots> {
  const ask = () => {
    const question = sweepQuestion([]);
    if (!question || swept.value?.whole) return null;
    const where = condition(question.over.name);
    return where ? { ...question, where } : null;
  };
  return new Query<Roots>("find", ask, { restMs: searchRestMs });
}

export const sweep = new Query<Sweep>("sweep", classicalQuestion, { priority: "foreground" });
export const quantumSweep = new Query<Sweep>("sweep", quantumQuestion, { priority: "background" });
export const analysis = new Query<Analysis>("analyze", analysisQuestion, { priority: "background" });
export const curve = new Query<Curve>("curve", curveQuestion, { priority: "background" });
export const spectrum = new Query<Spectrum>("spectrum", spectrumQuestion, { priority: "background" });
export const kerrFree = search(() => (plotted.value.includes("kerr") ? "kerr = 0" : undefined));
export const sweetSpots = search((parameter) => tuned.value && `d(${tuned.value}, ${parameter}) = 0`);

/** The sweep that gives a quantity. */
export const sweepOf = (quantity: string) => (isQuantum(quantity) ? quantumSweep : sweep);

/** A search's roots. Those found for other values of the sliders would be marked in the wrong place. */
export const rootsOf = (query: Query<Roots>) => (query.current.value ? (query.answer.value?.roots ?? []) : []);
