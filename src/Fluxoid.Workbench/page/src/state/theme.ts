import { computed, effect, signal } from "@preact/signals";
import { recall, remember } from "./draft";

const system = matchMedia("(prefers-color-scheme: dark)"), systemDark = signal(system.matches), chosen = signal(recall<boolean>("dark"));
system.addEventListener("change", () => { systemDark.value = system.matches; });

export const dark = computed(() => chosen.value ?? systemDark.value);
effect(() => { document.documentElement.dataset.theme = dark.value ? "dark" : "light"; });

export function toggleTheme() {
  remember("dark", chosen.value = !dark.value);
}

/** A colour of the style sheet, for drawing on a canvas. */
export const colour = (name: string) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
