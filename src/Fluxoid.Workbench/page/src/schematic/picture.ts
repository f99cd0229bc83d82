// The library's drawing of the circuit.
import { computed } from "@preact/signals";
import type { Picture, Question } from "../api";
import { carriesCurrent } from "../elements";
import { accepted, live, parameters, subject } from "../state/circuit";
import { Query } from "../state/query";

/** A slider that changes the drawing is let rest, so that it does not slow the plots. */
const restMs = 30;

/** Labels show formulas, not their values, so only counts and elements' own values change the drawing. */
function pictureQuestion(): Question | null {
  const question = subject();
  if (!question) return null;
  const counts = parameters.value.filter(({ whole }) => whole).map(({ name }) => name);
  const settings = Object.entries(question.set ?? {}).filter(([name]) => counts.includes(name) || name.includes("."));
  return { ...question, set: Object.fromEntries(settings) };
}

export const picture = new Query<Picture>("schematic", pictureQuestion, { restMs });

const markup = computed(() => picture.answer.value?.svg);

/** The drawing as an element of the page, without what the panel and the sliders stand in for. */
export const drawing = computed(() => {
  if (markup.value === undefined) return null;
  const parsed = new DOMParser().parseFromString(markup.value, "image/svg+xml");
  const svg = document.importNode(parsed.querySelector("svg")!, true);
  for (const part of svg.querySelectorAll(".paper, .parameters")) part.remove();
  svg.setAttribute("viewBox", svg.dataset.drawing!);
  svg.setAttribute("width", String(svg.viewBox.baseVal.width));
  svg.setAttribute("height", String(svg.viewBox.baseVal.height));
  return svg;
});

export const partsOf = (svg: SVGSVGElement) => [...svg.querySelectorAll<SVGGElement>("[data-element]")];
export const nameOf = (part: SVGGElement) => part.dataset.element!;

/**
 * The drawn elements that carry a static current, in the file's order and by the library's names, such as
 * `array[1].Js`. While there is no drawing of this text, those at the top level.
 */
export const drawnCarriers = computed((): { name: string }[] => {
  const elements = live.value?.elements ?? [];
  const ofThisText = picture.outcome.value?.question.text === accepted.value?.text;
  if (!drawing.value || !ofThisText) return elements.filter(carriesCurrent);

  const places = new Map(elements.map(({ name }, place) => [name, place]));
  const placeOf = (name: string) => places.get(name.replace(/[[.].*/, "")) ?? 0;
  const parts = partsOf(drawing.value).filter((part) => part.querySelector(".current"));
  return parts.map((part) => ({ name: nameOf(part) })).sort((a, b) => placeOf(a.name) - placeOf(b.name));
});
