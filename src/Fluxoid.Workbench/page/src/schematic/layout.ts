import type { Element, Port } from "../api";
import { isBranch, isGround, nodesOf } from "../elements";
import { ladder } from "./ladder";
import { rails } from "./rails";
import { spread } from "./spread";
import type { Layout } from "./wiring";

// Past these numbers of elements the searches would hold up the page, and the rails need none.
const mostForLadder = 120;
const mostForSpread = 60;

/** A ring of many elements is a ladder too, but with more rails than this it is too tall to read as one. */
const mostLadderRails = 4;

const isTall = (layout: Layout) => new Set(layout.joints.map((joint) => joint.at[1])).size > mostLadderRails;

/** The top and bottom of a circuit without a port: an element's nodes, with the ground below. */
function standInPort({ from, to }: Element, elements: Element[]): Port {
  return from === nodesOf(elements).find(isGround) ? [to, from] : [from, to];
}

/** The most familiar drawing that the circuit has. */
export function layOut(all: Element[], port: Port | null): Layout {
  const elements = all.filter(isBranch);
  const [first] = elements;
  if (!first) return { branches: [], joints: [], rails: [] };

  const textbook = elements.length <= mostForLadder ? ladder(elements, port ?? standInPort(first, elements)) : null;
  if (textbook && !isTall(textbook)) return textbook;
  const planar = elements.length <= mostForSpread ? spread(elements) : null;
  return planar ?? textbook ?? rails(elements);
}
