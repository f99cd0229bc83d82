import { computed, effect, signal } from "@preact/signals";
import { recall, remember } from "./draft";

const system = matchMedia("(prefers-color-scheme: dark)"),
  systemDark = signal(system.matches),
  chosen = signal(recall<boolean>("dark"));
system.addEventListener("change", () => {
  systemDark.value = system.matches;
});

export const dark = computed(() => chosen.value ?? systemDark.value);
effect(() => {
  document.documentElement.dataset.theme = dark.value ? "dark" : "light";
});

export function toggleTheme() {
  remember("dark", (chosen.value = !dark.value));
}

const known = new Map<string, string>();

/** A colour of the style sheet, for drawing on a canvas. Each is read once, as reading makes the browser restyle the page. */
export function colour(name: string): string {
  const key = `${name} ${dark.peek()}`;
  if (!known.get(key)) known.set(key, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  return known.get(key)!;
}
