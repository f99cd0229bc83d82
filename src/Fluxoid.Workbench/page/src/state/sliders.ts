// The sliders' values and ranges, on top of the circuit's text.
import { batch } from "@preact/signals";
import type { Description, Parameter } from "../api";
import { call } from "../client";
import { clamp, toDigits, type Range } from "../numbers";
import { accepted, atSliders, live, parameters, retyped, textIsCurrent } from "./circuit";
import { change, draft } from "./draft";
import { own, without } from "./records";
import { rewrite } from "./source";
import { signalName, view } from "./view";

/** One period, in each unit of flux or phase. */
const turns = new Map([
  ["Phi0", 1],
  ["mPhi0", 1000],
  ["rad", 6.2832],
  ["deg", 360],
]);

/** A count's slider goes to twice its value, and at least this far. */
const leastTopCount = 10;

/** A share of 0 or 1 often makes some element's value impossible. */
const usualShares = { low: 0.01, high: 0.99 };

/** A level's slider reaches this many decibels each way, as a multiple of a level means nothing. */
const levelReach = 10;

/** Any other slider spans a decade, with the value near its middle, and ends on round numbers. */
const usualReach = { divisor: 5, multiple: 2.2, digits: 2 };

/** A place picked with the pointer is rounded to about a thousandth of the range, which is under a pixel. */
const pickedDecades = 3;

/** The most that `toFixed` takes. */
const mostDecimals = 100;

function usualRange({ value, unit, whole }: Parameter): Range {
  if (whole) return [1, Math.max(leastTopCount, 2 * value)];
  const turn = turns.get(unit);
  if (turn) return [Math.min(0, Math.floor(value / turn) * turn), Math.max(turn, Math.ceil(value / turn) * turn)];
  if (unit === "dBm" || unit === "dB") return [Math.round(value) - levelReach, Math.round(value) + levelReach];
  if (value === 0) return [-1, 1];
  const isShare = unit === "" && value > 0 && value < 1;
  if (isShare) return [Math.min(value, usualShares.low), Math.max(value, usualShares.high)];
  const near = toDigits(value / usualReach.divisor, usualReach.digits);
  const far = toDigits(value * usualReach.multiple, usualReach.digits);
  return value > 0 ? [near, far] : [far, near];
}

function viewsRange(name: string): Range | undefined {
  if (name === signalName.value) return view.value?.signal?.range;
  return view.value?.ranges.find((each) => each.name === name)?.range;
}

export function rangeOf(parameter: Parameter): Range {
  return own(draft.value.ranges, parameter.name) ?? viewsRange(parameter.name) ?? usualRange(parameter);
}

export function setRange(name: string, range: Range) {
  change({ ranges: { ...draft.value.ranges, [name]: range } });
}

/** A place in a plot, as a value for the parameter along it. */
export function picked(parameter: Parameter, place: number): number {
  const [low, high] = rangeOf(parameter);
  const decimals = clamp(pickedDecades - Math.floor(Math.log10(high - low)), 0, mostDecimals);
  return Number(clamp(place, low, high).toFixed(parameter.whole ? 0 : decimals));
}

export function zoomTo(parameter: Parameter, [from, to]: Range) {
  const [low, high] = [picked(parameter, from), picked(parameter, to)];
  if (low < high) setRange(parameter.name, [low, high]);
}

export function resetRange(name: string) {
  change({ ranges: without(draft.value.ranges, name) });
}

/** The same parameter in another description of the circuit, if it is there. */
function counterpart(parameter: Parameter, description: Description | undefined): Parameter {
  return description?.parameters.find((each) => each.name === parameter.name) ?? parameter;
}

export function valueOf(parameter: Parameter): number {
  const set = Number(own(draft.value.set, parameter.name));
  return Number.isFinite(set) ? set : counterpart(parameter, live.value).value;
}

export function setValue(name: string, value: number | string) {
  change({ set: { ...draft.value.set, [name]: String(value) } });
}

export function resetValue(name: string) {
  change({ set: without(draft.value.set, name) });
}

/** Sets a value typed with any unit. The library converts it, and throws if it does not fit. */
export async function typeValue(parameter: Parameter, text: string) {
  const question = atSliders();
  if (!question) return;
  const { name } = parameter;
  const trial = { ...question, set: { ...question.set, [name]: text }, values: [name] };
  const { value, unit } = counterpart(parameter, await call<Description>("circuit", trial));
  const [low, high] = rangeOf(parameter);
  batch(() => {
    setValue(name, unit === parameter.unit ? value : `${value} ${unit}`);
    if (value < low || value > high) setRange(name, [Math.min(low, value), Math.max(high, value)]);
  });
}

/** A slider's value as a file has it: a bare number gets its parameter's unit. */
function withUnit(name: string, value: string): string {
  if (!Number.isFinite(Number(value))) return value;
  const unit = parameters.value.find((each) => each.name === name)?.unit ?? "";
  return `${value} ${unit}`.trim();
}

function withoutSignal(description: Description): Description {
  return { ...description, parameters: description.parameters.filter(({ name }) => name !== signalName.value) };
}

/** Writes the sliders' values into the text. Those that it has no place for, such as scqubits' fluxes, stay set. */
export function writeValues() {
  const set = without(draft.value.set, ...retyped(draft.value.text));
  const values = new Map(Object.entries(set).map(([name, value]) => [name, withUnit(name, value)]));
  const { text, written } = rewrite(draft.value.text, values);

  // The usual range depends on the text's value, so it is pinned, or the slider would jump.
  const rewritten = parameters.value.filter((each) => written.includes(each.name));
  const pinned = Object.fromEntries(rewritten.map((each) => [each.name, rangeOf(each)]));
  batch(() => {
    // The text now says what the sliders did, so results need not flick back while it is read again.
    if (textIsCurrent.value && accepted.value && live.value) {
      accepted.value = { ...accepted.value, text, circuit: withoutSignal(live.value) };
    }
    change({ text, set: without(set, ...written), ranges: { ...draft.value.ranges, ...pinned } });
  });
}
