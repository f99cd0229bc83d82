// What the user has typed and chosen for the open circuit, kept in the browser so that a reload loses none of it.
import { effect, signal } from "@preact/signals";
import { token, type FileContents, type Port } from "../api";

export type Range = [number, number];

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
  /** Each plot's quantities; null until the user chooses. */
  plots: string[][] | null;
  points: number;
  groundOnly: boolean;
  saddles: boolean;
  turns: number;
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
  plots: null,
  points: 1001,
  groundOnly: false,
  saddles: false,
  turns: 3,
  levels: null,
  method: null,
});

export const draft = signal(freshDraft("", { text: "", version: "" }));
export const change = (changes: Partial<Draft>) => {
  draft.value = { ...draft.value, ...changes };
};

/** A name from a circuit may be `constructor`. */
export const own = <T>(record: Record<string, T>, name: string) =>
  Object.hasOwn(record, name) ? record[name] : undefined;
export const without = <T>(record: Record<string, T>, ...names: string[]) =>
  Object.fromEntries(Object.entries(record).filter(([name]) => !names.includes(name)));

export const storageFailed = signal(false);

// The tab's own store comes first, so that two tabs keep apart; the shared one outlives a closed tab.
export function recall<T>(key: string): T | null {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? localStorage.getItem(key) ?? "null") as T | null;
  } catch {
    return null;
  }
}

export function remember(key: string, value: unknown) {
  try {
    for (const store of [sessionStorage, localStorage]) store.setItem(key, JSON.stringify(value));
  } catch {
    storageFailed.value = true;
  }
}

const keep = (kept: Draft) => {
  if (kept.id) remember(kept.id, kept);
};

// Text is stored at once. Sliders move too often for that, and are stored when they rest or the draft is left.
let stored = draft.value,
  timer: number | undefined;
effect(() => {
  const before = stored,
    now = (stored = draft.value);
  clearTimeout(timer);
  if (before.id !== now.id) keep(before);
  if (before.id === now.id && before.text === now.text && before.base === now.base)
    timer = window.setTimeout(() => keep(now), 500);
  else keep(now);
});
addEventListener("pagehide", () => keep(draft.value));
addEventListener("beforeunload", (event) => {
  if (storageFailed.value && draft.value.text !== draft.value.base.text) event.preventDefault();
});
