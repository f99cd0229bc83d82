// The circuit as the library reads it, and the sliders' values on top of it.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { call, type Description, type Parameter, type Question } from "../api";
import { openCells } from "../schematic/cells";
import { change, draft, own, without, type Range } from "./draft";
import { Query } from "./query";
import { rewrite, writtenValues } from "./source";

export const reading = new Query<Description>(
  "circuit",
  () => (draft.value.id ? { text: draft.value.text, values: draft.value.values } : null),
  { restMs: 120 },
);

/** The last text that was free of errors. Results stay on show for it, marked as out of date, while the user types. */
export const accepted = signal<{ id: string; text: string; circuit: Description } | null>(null);
export const circuit = computed(() => (accepted.value?.id === draft.value.id ? accepted.value.circuit : undefined));
export const textIsCurrent = computed(() => accepted.value?.text === draft.value.text);
export const parameters = computed(() => circuit.value?.parameters ?? []);
export const nodes = computed(() => [
  ...new Set(
    circuit.value?.elements
      .filter((element) => element.type !== "mutual")
      .flatMap((element) => [element.from, element.to]),
  ),
]);
export const port = computed(() => draft.value.port ?? circuit.value?.port ?? null);

/** The moved sliders whose values have since been typed anew in the text, which wins. */
function retyped(text: string): string[] {
  const moved = Object.keys(draft.value.set);
  if (!circuit.value || !accepted.value || moved.length === 0) return [];
  const [old, now] = [writtenValues(accepted.value.text), writtenValues(text)];
  return moved.filter((name) => old.get(name) !== now.get(name));
}

effect(() => {
  const outcome = reading.outcome.value,
    id = draft.value.id;
  if (!outcome?.answer || !reading.current.value) return;
  untracked(() => {
    const before = accepted.value,
      { text } = outcome.question,
      names = outcome.answer.parameters.map((each) => each.name);
    if (before?.id === id && before.circuit === outcome.answer) return;
    const dropped = [...Object.keys(draft.value.set).filter((name) => !names.includes(name)), ...retyped(text)];
    const rescaled = parameters.value.filter(
      (each) => outcome.answer.parameters.find((other) => other.name === each.name)?.unit !== each.unit,
    );
    batch(() => {
      accepted.value = { id, text, circuit: outcome.answer };
      change({
        set: without(draft.value.set, ...dropped),
        ranges: without(draft.value.ranges, ...rescaled.map((each) => each.name)),
        port: draft.value.port?.every((node) => nodes.value.includes(node)) ? draft.value.port : null,
      });
    });
  });
});

/** The circuit with every slider's value, or all but one's. */
export function subject(except?: string): Question | null {
  return circuit.value && accepted.value
    ? {
        text: accepted.value.text,
        set: without(draft.value.set, ...(except === undefined ? [] : [except])),
        port: draft.value.port,
      }
    : null;
}

/** Parameters given by expressions, counts and default quantities all follow the sliders and the port. */
const adjusted = new Query<Description>(
  "circuit",
  () => {
    const question = subject();
    return question && (question.port || Object.keys(question.set ?? {}).length > 0)
      ? { ...question, values: draft.value.values }
      : null;
  },
  { background: true },
);
export const live = computed(() =>
  circuit.value && adjusted.outcome.value?.question.text === accepted.value?.text
    ? (adjusted.answer.value ?? circuit.value)
    : circuit.value,
);

/** The elements as the schematic shows them. */
export const drawnElements = computed(() => openCells(live.value?.elements ?? []));

export function valueOf(parameter: Parameter): number {
  const set = Number(own(draft.value.set, parameter.name));
  return Number.isFinite(set)
    ? set
    : (live.value?.parameters.find((each) => each.name === parameter.name) ?? parameter).value;
}

function usualRange({ value, unit, whole }: Parameter): Range {
  if (whole) return [1, Math.max(10, 2 * value)];
  const turn = new Map([
    ["Phi0", 1],
    ["mPhi0", 1000],
    ["rad", 6.2832],
    ["deg", 360],
  ]).get(unit);
  if (turn) return [Math.min(0, Math.floor(value / turn) * turn), Math.max(turn, Math.ceil(value / turn) * turn)];
  if (value === 0) return [-1, 1];

  // A share of 0 or 1 often makes some element's value impossible.
  if (unit === "" && value > 0 && value < 1) return [Math.min(value, 0.01), Math.max(value, 0.99)];
  const [near, far] = [Number((value / 5).toPrecision(2)), Number((2.2 * value).toPrecision(2))];
  return value > 0 ? [near, far] : [far, near];
}

export const rangeOf = (parameter: Parameter) => own(draft.value.ranges, parameter.name) ?? usualRange(parameter);
export const setRange = (name: string, range: Range | null) =>
  change({ ranges: range ? { ...draft.value.ranges, [name]: range } : without(draft.value.ranges, name) });
export const setValue = (name: string, value: number | string) =>
  change({ set: { ...draft.value.set, [name]: String(value) } });

/** Sets a value typed with any unit. The library converts it, and throws if it does not fit. */
export async function typeValue(parameter: Parameter, text: string) {
  const question = subject();
  if (!question) return;
  const { parameters } = await call<Description>("circuit", {
    ...question,
    set: { ...question.set, [parameter.name]: text },
    values: [parameter.name],
  });
  const { value, unit } = parameters.find((each) => each.name === parameter.name) ?? parameter,
    [low, high] = rangeOf(parameter);
  batch(() => {
    setValue(parameter.name, unit === parameter.unit ? value : `${value} ${unit}`);
    if (value < low || value > high) setRange(parameter.name, [Math.min(low, value), Math.max(high, value)]);
  });
}

/** Writes the sliders' values into the text. Those that it has no place for, such as scqubits' fluxes, stay set. */
export function writeValues() {
  const { text } = draft.value,
    set = without(draft.value.set, ...retyped(text)),
    unit = (name: string) => parameters.value.find((each) => each.name === name)?.unit ?? "";
  const result = rewrite(
    text,
    new Map(
      Object.entries(set).map(([name, value]) => [
        name,
        Number.isFinite(Number(value)) ? `${value} ${unit(name)}`.trim() : value,
      ]),
    ),
  );
  const kept = parameters.value
    .filter((each) => result.written.includes(each.name))
    .map((each) => [each.name, rangeOf(each)] as const);
  batch(() => {
    // The text now says what the sliders did, so results need not flick back while it is read again.
    if (textIsCurrent.value && accepted.value && live.value)
      accepted.value = { ...accepted.value, text: result.text, circuit: live.value };
    change({
      text: result.text,
      set: without(set, ...result.written),
      ranges: { ...draft.value.ranges, ...Object.fromEntries(kept) },
    });
  });
}
