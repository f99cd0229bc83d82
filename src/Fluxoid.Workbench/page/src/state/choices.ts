// Which quantities are plotted and tabled, and against what.
import { computed } from "@preact/signals";
import { accepted, live, parameters } from "./circuit";
import { draft } from "./draft";
import { isOfLevels, view } from "./view";

/** As many as a laptop's screen holds. */
const mostFirstPlots = 4;

/** Default quantities that say little beside `kerr` and `f`. */
const notPlottedAtFirst = ["g4", "phi_zpf"];

/** As many as a qubit's designer looks at. */
export const usualLevelCount = 5;

const ofLevels = /\b(level|dressed|zz|exchange|t1|charge_element|phase_element)\s*\(/i;

export const isDriven = (quantity: string) => /\b(quasi_level|resonance|rate)\s*\(/i.test(quantity);
export const isQuantum = (quantity: string) => ofLevels.test(quantity) || isDriven(quantity);
export const isClassical = (quantity: string) => !isQuantum(quantity);

const named = (name: string | null | undefined) => parameters.value.find((each) => each.name === name);

/** The parameter along the plots. There is none until the first view is known. */
export const swept = computed(
  () => view.value && (named(draft.value.over) ?? named(view.value.over) ?? parameters.value[0]),
);

/** The one up the plots, if they are maps. */
export const crossed = computed(() =>
  draft.value.across === swept.value?.name ? undefined : named(draft.value.across),
);

export const levelCount = computed(() => draft.value.levels ?? (isOfLevels.value ? usualLevelCount : 0));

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
  if (!view.value) return [];
  const own = view.value.plots.map((plot) => plot.quantities);
  const suggested = suggestedQuantities(accepted.value?.text ?? "").filter((each) => !own.flat().includes(each));

  // A file that speaks of levels or modes is not well served by the port's expansion.
  const speaksOfModes = suggested.some((each) => /^(level|mode)/.test(each));
  if (view.value.kind === "dipole" && speaksOfModes) return grouped(suggested).slice(0, mostFirstPlots);

  // The view's first plot leads, and what the file asks for comes before its others.
  return [...own.slice(0, 1), ...grouped(suggested), ...own.slice(1)].slice(0, mostFirstPlots);
});

export const plots = computed(() => draft.value.plots ?? firstPlots.value);
export const plotted = computed(() => [...new Set(plots.value.flat())]);

/** The table of equilibria has the plotted quantities that belong to a state. A qubit's expansion would mislead. */
export const tabled = computed(() => {
  const classical = plotted.value.filter(isClassical);
  const saysEnough = isOfLevels.value || classical.some((quantity) => quantity !== "energy");
  return saysEnough ? classical : [...classical, ...usualQuantities.value];
});

/** The Kerr whose zeros are marked. */
export const zeroed = computed(() => plotted.value.find((quantity) => /^(kerr|self_kerr\(1\))$/.test(quantity)));

/** The frequency whose sweet spots are marked. */
export const tuned = computed(() => {
  return plotted.value.find((quantity) => /^(f|(mode|level)\(\d+\))$/.test(quantity));
});
