// The first view that the library has chosen for the open circuit.
import { computed, signal } from "@preact/signals";
import type { View } from "../api";
import { draft } from "./draft";

/** It stays while an edited text is being looked at, so that the plots do not blink. */
export const chosenView = signal<{ id: string; view: View } | null>(null);

const id = computed(() => draft.value.id);
export const view = computed(() => (chosenView.value?.id === id.value ? chosenView.value.view : undefined));
export const isOfLevels = computed(() => view.value?.kind === "qubit" || view.value?.kind === "coupler");
export const signalName = computed(() => view.value?.signal?.name);
