// A circuit as numbered nodes and edges, for the layout that spreads them over the plane.
import type { Element } from "../api";
import { isGround, nodesOf } from "../elements";

export interface Node {
  name: string;
  ground: boolean;
}

/** `length` is how long it should be, where an ordinary wire is 1. */
export interface Edge {
  element: Element;
  from: number;
  to: number;
  length: number;
}

export interface Graph {
  nodes: Node[];
  edges: Edge[];
}

/** A ground with no more wires than this is a node like any other, as in a ring. */
const mostWiresOnPlainGround = 2;

/** A wire to a ground symbol needs room for its element alone. */
const stubLength = 0.55;

/** Each way to a much-used ground ends at a ground symbol of its own, which takes most crossings away. */
export function graphOf(elements: Element[]): Graph {
  const wiresOn = (node: string) => elements.filter(({ from, to }) => from === node || to === node).length;
  const names = nodesOf(elements);
  const ground = names.find((name) => isGround(name) && wiresOn(name) > mostWiresOnPlainGround);
  const plainNames = names.filter((name) => name !== ground);
  const nodes = plainNames.map((name): Node => ({ name, ground: false }));

  const stubsByNeighbour = new Map<string, number>();
  const numberOf = (name: string, neighbour: string): number => {
    if (name !== ground) return plainNames.indexOf(name);
    if (!stubsByNeighbour.has(neighbour)) {
      stubsByNeighbour.set(neighbour, nodes.length);
      nodes.push({ name, ground: true });
    }
    return stubsByNeighbour.get(neighbour)!;
  };
  const edges = elements.map((element): Edge => {
    const { from, to } = element;
    const length = from === ground || to === ground ? stubLength : 1;
    return { element, from: numberOf(from, to), to: numberOf(to, from), length };
  });
  return { nodes, edges };
}
