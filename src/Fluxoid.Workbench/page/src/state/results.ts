// What the page asks the library about the circuit.
import { effect, untracked } from "@preact/signals";
import type {
  Amplifier,
  Analysis,
  Curve,
  Parameter,
  Question,
  Roots,
  Spectrum,
  Sweep,
  SweepQuestion,
  View,
} from "../api";
import { drawnCarriers } from "../schematic/picture";
import {
  crossed,
  isClassical,
  isDriven,
  isQuantum,
  levelCount,
  plotted,
  swept,
  tabled,
  tuned,
  zeroed,
} from "./choices";
import { accepted, circuit, live, parameters, subject } from "./circuit";
import { change, draft } from "./draft";
import { Query } from "./query";
import { rangeOf } from "./sliders";
import { chosenView, signalName, view } from "./view";

interface Fineness {
  /** The most points of a curve. */
  points: number;
  /** A map's points along the plots, and up them. */
  map: [along: number, up: number];
}

const classicalGrid: Fineness = { points: Infinity, map: [201, 101] };

/** Each of these points is a diagonalisation. */
const quantumGrid: Fineness = { points: 201, map: [65, 33] };

/** A search takes several sweeps' time, so a sweep that took longer than this gets none. */
const longestSearchedMs = 2000;

/** For a circuit that the library could not look at. Its sweep will say why. */
const plainView: View = { kind: "dipole", plots: [{ quantities: ["energy"] }], over: null, ranges: [], warnings: [] };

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

/** The swept parameters' own sliders are left out of the question, so moving them costs no sweep. */
export function sweepQuestion(quantities: string[]): SweepQuestion | null {
  const [along, up] = [swept.value, crossed.value];
  const question = along && subject(along.name, ...(up ? [up.name] : []));
  if (!along || !question) return null;
  const { points: most, map } = quantities.some(isQuantum) ? quantumGrid : classicalGrid;
  const { points, ...ends } = gridOf(along, up ? map[0] : Math.min(most, draft.value.points));
  const curve = { ...question, quantities, over: { name: along.name, ...ends }, points };
  if (!up) return curve;
  const { points: rows, ...upEnds } = gridOf(up, map[1]);
  return { ...curve, across: { name: up.name, ...upEnds }, rows };
}

function questionFor(quantities: string[], groundOnly: boolean): Question | null {
  const question = quantities.length > 0 && sweepQuestion(quantities);
  return question ? { ...question, groundOnly } : null;
}

const classicalQuestion = () => questionFor(plotted.value.filter(isClassical), draft.value.groundOnly);
const quantumQuestion = () =>
  questionFor(
    plotted.value.filter((each) => isQuantum(each) && !isDriven(each)),
    true,
  );
const drivenQuestion = () => questionFor(plotted.value.filter(isDriven), true);

function viewQuestion(): Question | null {
  return circuit.value && accepted.value ? { text: accepted.value.text, port: draft.value.port } : null;
}

function analysisQuestion(): Question | null {
  const question = subject();
  const currents = drawnCarriers.value.slice(0, mostCurrents).map((element) => `current(${element.name})`);
  return question && { ...question, saddles: draft.value.saddles, quantities: [...tabled.value, ...currents] };
}

function amplifierQuestion(): Question | null {
  return view.value?.kind === "amplifier" ? subject(signalName.value ?? "") : null;
}

function curveQuestion(): Question | null {
  const question = live.value?.portIsJoined ? subject() : null;
  return question && { ...question, points: curvePoints, turns: draft.value.turns };
}

function spectrumQuestion(): Question | null {
  const question = subject();
  const levels = levelCount.value;
  return question && levels ? { ...question, levels, method: draft.value.method } : null;
}

/** A search along the plots for a condition on a plotted quantity, once its curve has come and was quick. */
function search(quantity: () => string | undefined, condition: (quantity: string, along: string) => string) {
  const ask = () => {
    const [question, sought] = [sweepQuestion([]), quantity()];
    if (!question || !sought || swept.value?.whole || crossed.value) return null;
    const { finished, outcome } = sweepOf(sought);
    const wasQuick = finished.value && (outcome.value?.tookMs ?? Infinity) < longestSearchedMs;
    return wasQuick ? { ...question, where: condition(sought, question.over.name) } : null;
  };
  return new Query<Roots>("find", ask, { restMs: searchRestMs });
}

/** The sweep that gives a quantity. Each kind is far slower than the one before, and must not hold it up. */
export function sweepOf(quantity: string): Query<Sweep> {
  if (isClassical(quantity)) return sweep;
  return isDriven(quantity) ? drivenSweep : quantumSweep;
}

export const firstLook = new Query<View>("view", viewQuestion);

effect(() => {
  const outcome = firstLook.outcome.value;
  if (!outcome || !firstLook.current.value) return;
  untracked(() => {
    const found = outcome.answer ?? plainView;
    const { id, values } = draft.value;
    chosenView.value = { id, view: found };

    // A circuit without a parameter that matters is swept along an element's value.
    const { over } = found;
    const hasSlider = over === null || values.includes(over) || parameters.value.some(({ name }) => name === over);
    if (!hasSlider) change({ values: [...values, over] });
  });
});

export const sweep = new Query<Sweep>("sweep", classicalQuestion, { priority: "foreground" });
export const quantumSweep = new Query<Sweep>("sweep", quantumQuestion, { priority: "background" });
export const drivenSweep = new Query<Sweep>("sweep", drivenQuestion, { priority: "background" });
export const sweeps = [sweep, quantumSweep, drivenSweep];
export const analysis = new Query<Analysis>("analyze", analysisQuestion, { priority: "background" });
export const amplifier = new Query<Amplifier>("amplify", amplifierQuestion, { restMs: searchRestMs });
export const curve = new Query<Curve>("curve", curveQuestion, { priority: "background" });
export const spectrum = new Query<Spectrum>("spectrum", spectrumQuestion, { priority: "background" });
export const kerrFree = search(
  () => zeroed.value,
  (kerr) => `${kerr} = 0`,
);
export const sweetSpots = search(
  () => tuned.value,
  (frequency, along) => `d(${frequency}, ${along}) = 0`,
);

/** A search's roots. Those found for other values of the sliders would be marked in the wrong place. */
export const rootsOf = (query: Query<Roots>) => (query.current.value ? (query.answer.value?.roots ?? []) : []);
