// What the user has typed and chosen for the open circuit, kept in the browser so that a reload loses none of it.
import { computed, effect, signal } from "@preact/signals";
import type { FileContents, Port } from "../api";
import { token } from "../client";
import type { Range } from "../numbers";
import { remember, storageFailed } from "./storage";

export interface Draft {
  /** `file:PATH` or `example:NAME`. */
  id: string;
  text: string;
  /** The file, or example, that the text was edited from. */
  base: FileContents;
  /** The run of the server that last saw this draft. */
  run: string;
  /** Slider values that differ from the text's, as for --set. */
  set: Record<string, string>;
  port: Port | null;
  /** Element values, such as Ja.Ic, that have been given sliders. */
  values: string[];
  ranges: Record<string, Range>;
  over: string | null;
  /** A second parameter, which makes the plots maps. */
  across: string | null;
  /** Each plot's quantities; null until the user chooses. */
  plots: string[][] | null;
  points: number;
  groundOnly: boolean;
  saddles: boolean;
  turns: number;
  /** How many levels are shown; null until the user chooses. */
  levels: number | null;
  method: string | null;
}

export const freshDraft = (id: string, base: FileContents): Draft => ({
  id,
  text: base.text,
  base,
  run: token,
  set: {},
  port: null,
  values: [],
  ranges: {},
  over: null,
  across: null,
  plots: null,
  points: 1001,
  groundOnly: false,
  saddles: false,
  turns: 3,
  levels: null,
  method: null,
});

export const draft = signal(freshDraft("", { text: "", version: "" }));

/** The names of the sliders that differ from the text. */
export const moved = computed(() => Object.keys(draft.value.set));
export const edited = computed(() => draft.value.text !== draft.value.base.text);

export function change(changes: Partial<Draft>) {
  draft.value = { ...draft.value, ...changes };
}

function keep(kept: Draft) {
  if (kept.id) remember(kept.id, kept);
}

// Text is stored at once. Sliders move too often for that, and are stored when they rest or the draft is left.
const sliderRestMs = 500;
let lastSeen = draft.value;
let timer: number | undefined;

effect(() => {
  const before = lastSeen;
  const now = draft.value;
  lastSeen = now;
  clearTimeout(timer);
  if (before.id !== now.id) keep(before);
  const sameText = before.id === now.id && before.text === now.text && before.base === now.base;
  if (sameText) timer = window.setTimeout(() => keep(now), sliderRestMs);
  else keep(now);
});

addEventListener("pagehide", () => keep(draft.value));
addEventListener("beforeunload", (event) => {
  if (storageFailed.value && edited.value) event.preventDefault();
});
