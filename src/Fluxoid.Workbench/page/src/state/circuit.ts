// The circuit as the library reads it.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Description, Parameter, Question } from "../api";
import { isMutual, nodesOf } from "../elements";
import { change, draft, moved } from "./draft";
import { Query } from "./query";
import { without } from "./records";
import { writtenValues } from "./source";
import { signalName, view } from "./view";

/** About the gap between two keystrokes, so that half a word is seldom read. */
const typingRestMs = 120;

function textQuestion(): Question | null {
  const { id, text, values } = draft.value;
  return id ? { text, values } : null;
}

export const reading = new Query<Description>("circuit", textQuestion, { restMs: typingRestMs });

interface Accepted {
  id: string;
  text: string;
  circuit: Description;
}

/** The last text that was free of errors. Results stay on show for it, marked as out of date, while the user types. */
export const accepted = signal<Accepted | null>(null);
export const circuit = computed(() => (accepted.value?.id === draft.value.id ? accepted.value.circuit : undefined));
export const textIsCurrent = computed(() => accepted.value?.text === draft.value.text);

/** The signal's frequency, unless the text has just been given a parameter of its name. */
const signalParameter = computed(() => {
  const offered = view.value?.signal;
  const isFree = circuit.value?.parameters.every(({ name }) => name !== offered?.name);
  return offered && isFree ? { name: offered.name, value: offered.value } : undefined;
});

export const parameters = computed((): Parameter[] => {
  const own = circuit.value?.parameters ?? [];
  return signalParameter.value ? [...own, { ...signalParameter.value, unit: "GHz", whole: false }] : own;
});
export const nodes = computed(() => nodesOf(circuit.value?.elements.filter((element) => !isMutual(element)) ?? []));
export const port = computed(() => draft.value.port ?? circuit.value?.port ?? null);

/** The moved sliders whose values have since been typed anew in the text, which wins. */
export function retyped(text: string): string[] {
  if (!circuit.value || !accepted.value || moved.value.length === 0) return [];
  const before = writtenValues(accepted.value.text);
  const now = writtenValues(text);
  return moved.value.filter((name) => before.get(name) !== now.get(name));
}

/** Takes up a newly read circuit, and drops the user's choices that no longer fit it. */
function accept(next: Accepted) {
  if (accepted.value?.id === next.id && accepted.value.circuit === next.circuit) return;
  const units = new Map(next.circuit.parameters.map(({ name, unit }) => [name, unit]));
  if (signalName.value && !units.has(signalName.value)) units.set(signalName.value, "GHz");
  const gone = moved.value.filter((name) => !units.has(name));
  const overruled = retyped(next.text);
  const rescaled = parameters.value.filter(({ name, unit }) => units.get(name) !== unit).map(({ name }) => name);
  batch(() => {
    accepted.value = next;
    const portExists = draft.value.port?.every((node) => nodes.value.includes(node));
    change({
      set: without(draft.value.set, ...gone, ...overruled),
      ranges: without(draft.value.ranges, ...rescaled),
      port: portExists ? draft.value.port : null,
    });
  });
}

effect(() => {
  const outcome = reading.outcome.value;
  const { id } = draft.value;
  if (!outcome?.answer || !reading.current.value) return;
  untracked(() => accept({ id, text: outcome.question.text, circuit: outcome.answer }));
});

/** The circuit with every slider's value, but for those named. */
export function atSliders(...except: string[]): Question | null {
  if (!circuit.value || !accepted.value) return null;
  const known = new Set(parameters.value.map(({ name }) => name));
  const set = without(draft.value.set, ...except, ...moved.value.filter((name) => !known.has(name)));
  return { text: accepted.value.text, set, port: draft.value.port, signal: signalParameter.value };
}

/** The same, once the first view has said what to ask about it. */
export const subject = (...except: string[]) => (view.value ? atSliders(...except) : null);

function adjustedQuestion(): Question | null {
  const question = subject();
  const differsFromText = draft.value.port !== null || moved.value.length > 0;
  return question && differsFromText ? { ...question, values: draft.value.values } : null;
}

const adjusted = new Query<Description>("circuit", adjustedQuestion, { priority: "background" });

/** The circuit at the sliders and the chosen port, which expressions, counts and the default quantities follow. */
export const live = computed(() => {
  const ofThisText = circuit.value && adjusted.outcome.value?.question.text === accepted.value?.text;
  return (ofThisText ? adjusted.answer.value : undefined) ?? circuit.value;
});
