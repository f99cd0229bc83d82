import { computed, effect, signal } from "@preact/signals";
import { recall, remember } from "./storage";

const system = matchMedia("(prefers-color-scheme: dark)");
const systemDark = signal(system.matches);
const chosenDark = signal(recall<boolean>("dark"));
system.addEventListener("change", () => {
  systemDark.value = system.matches;
});

export const dark = computed(() => chosenDark.value ?? systemDark.value);
effect(() => {
  document.documentElement.dataset.theme = dark.value ? "dark" : "light";
});

export function toggleTheme() {
  chosenDark.value = !dark.value;
  remember("dark", chosenDark.value);
}

// Each colour is read once, as reading makes the browser restyle the page.
const known = new Map<string, string>();

/** A colour of the style sheet, for drawing on a canvas. */
export function colour(name: string): string {
  const key = `${name} ${dark.peek()}`;
  const value = known.get(key) || getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  known.set(key, value);
  return value;
}
