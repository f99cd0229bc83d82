import type { Element, Port } from "../api";
import { isGround, nodesOf, type Layout } from "./geometry";
import { ladder } from "./ladder";
import { rails } from "./rails";
import { spread } from "./spread";

// Past these sizes the searches would hold up the page, and the rails need none.
const mostForLadder = 120,
  mostForSpread = 60;

/** The most familiar drawing that the circuit has. */
export function layOut(all: Element[], port: Port | null): Layout {
  const elements = all.filter((element) => element.type !== "mutual" && element.from !== element.to),
    first = elements[0];
  if (!first) return { branches: [], joints: [], rails: [] };
  const ground = nodesOf(elements).find(isGround),
    ends: Port = port ?? (first.from === ground ? [first.to, first.from] : [first.from, first.to]);
  const textbook = elements.length <= mostForLadder ? ladder(elements, ends) : null;

  // A ring of many elements is a ladder too, but a very tall one.
  const tall = textbook && new Set(textbook.joints.map((joint) => joint.at[1])).size > 4;
  return (
    ((!textbook || tall) && elements.length <= mostForSpread ? spread(elements) : null) ?? textbook ?? rails(elements)
  );
}
