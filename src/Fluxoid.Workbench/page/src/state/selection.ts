// What the user points at, which several panels show together.
import { computed, signal } from "@preact/signals";
import { analysis } from "./results";

const chosenRow = signal(0);

/** The row of the equilibrium on show: the chosen one while it exists, else the ground state. */
export const selected = computed(() => {
  const rows = analysis.answer.value?.equilibria.length ?? 0;
  return chosenRow.value < rows ? chosenRow.value : 0;
});

export function select(row: number) {
  chosenRow.value = row;
}

/** The swept parameter's value under the pointer. */
export const hovered = signal<number | null>(null);
