// Which quantities are plotted and tabled, and against what.
import { computed } from "@preact/signals";
import { drawnCarriers } from "../schematic/picture";
import { accepted, live, parameters } from "./circuit";
import { draft } from "./draft";

/** As many as a laptop's screen holds. */
const mostFirstPlots = 4;

/** Default quantities that say little beside `kerr` and `f`. */
const notPlottedAtFirst = ["g4", "phi_zpf"];

export const isQuantum = (quantity: string) => /\b(level|charge_element|phase_element)\s*\(/i.test(quantity);
export const isClassical = (quantity: string) => !isQuantum(quantity);
export const carriers = drawnCarriers;

/** The parameter along the plots: the user's choice, else a flux, else one at 0, as an offset charge often is. */
export const swept = computed(() => {
  const all = parameters.value;
  return (
    all.find((each) => each.name === draft.value.over) ??
    all.find((each) => /Phi0|rad|deg/.test(each.unit)) ??
    all.find((each) => each.value === 0) ??
    all[0]
  );
});

/** A plot for each distinct quantity, except that levels share one, and so do modes. */
export function grouped(quantities: string[]): string[][] {
  const groups = new Map<string, string[]>();
  for (const quantity of new Set(quantities)) {
    const key = /^(level|mode)\(\d+\)$/.exec(quantity)?.[1] ?? quantity;
    groups.set(key, [...(groups.get(key) ?? []), quantity]);
  }
  return [...groups.values()];
}

/** The quantities that the file's comments suggest with -q. */
function suggestedQuantities(text: string): string[] {
  const commands = text.match(/#.*\bfluxoid .*/g) ?? [];
  const flags = commands.flatMap((command) => [...command.matchAll(/ -q (?:"([^"]+)"|(\S+))/g)]);
  return flags.map(([, quoted, bare]) => quoted ?? bare ?? "");
}

export const usualQuantities = computed(() => {
  const defaults = live.value?.defaults ?? [];
  return defaults.filter((quantity) => !notPlottedAtFirst.includes(quantity)).slice(0, mostFirstPlots);
});

const firstPlots = computed(() => {
  const suggested = suggestedQuantities(accepted.value?.text ?? "");

  // A file that speaks of levels or modes is not well served by the port's expansion.
  const usual = suggested.some((each) => /^(level|mode)/.test(each)) ? [] : usualQuantities.value;
  const all = grouped([...suggested, ...usual]);
  if (all.flat().includes("energy")) return all.slice(0, mostFirstPlots);
  return [...all.slice(0, mostFirstPlots - 1), ["energy"]];
});

export const plots = computed(() => draft.value.plots ?? firstPlots.value);
export const plotted = computed(() => [...new Set(plots.value.flat())]);

/** The table of equilibria has the plotted quantities that belong to a state, or failing those the usual ones. */
export const tabled = computed(() => {
  const classical = plotted.value.filter(isClassical);
  const saysEnough = classical.some((quantity) => quantity !== "energy");
  return saysEnough ? classical : [...classical, ...usualQuantities.value];
});

/** The frequency whose sweet spots are marked. */
export const tuned = computed(() => {
  const candidates = [...plotted.value, ...usualQuantities.value];
  return candidates.find((quantity) => /^(f|(mode|level)\(\d+\))$/.test(quantity));
});
