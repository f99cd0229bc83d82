// Completes a layout with its labels, the port's leads, and the frame round them all.
import type { Element, Port } from "../api";
import { carriesCurrent } from "../elements";
import { direction, distance, minus, normal, plus, times, type Point, type Segment } from "../geometry";
import { mean, span } from "../numbers";
import { captionsOf, localName } from "./captions";
import { LabelPlacer, type Spot } from "./labels";
import { layOut } from "./layout";
import type { Branch, Joint } from "./wiring";

export interface LabelledBranch extends Branch {
  label: Spot;
}

export interface LabelledJoint extends Joint {
  /** Whether it is a node of the port. */
  terminal: boolean;
  /** The far end of the port's lead, if it has one. */
  lead: Point | null;
  /** A ground symbol has none. */
  label: Spot | null;
}

export interface Arrangement {
  branches: LabelledBranch[];
  joints: LabelledJoint[];
  rails: Segment[];
  /** Whether the nodes are spread over the plane, which leaves less room for labels than rails do. */
  crowded: boolean;
  corner: Point;
  size: Point;
}

/** With more elements, looking for overlaps would hold up the page. */
const mostPlacedWithCare = 60;

/** From the middle of what is labelled to the label's edge: just clear of a symbol, a dot and a terminal. */
const reach = { symbol: 15, node: 4, terminal: 8 };

const leadLength = 34;

/** Keeps room in a label for the current, which is known only later. */
const widestCurrent = "000 nA";

/** Half a symbol's width, round every wire. */
const wireMargin: Point = [12, 12];

/** A label's size is only an estimate, so the frame allows for a share more, and some more again at the sides. */
const labelMargin = { growth: 1.1, sides: 5 };

const leftwards: Point = [-1, 0];

/** Where a node's name may go: the diagonals first, as most wires are level or upright. */
const compass = (
  [
    [-1, -1],
    [1, -1],
    [-1, 1],
    [1, 1],
    [0, -1],
    [-1, 0],
    [1, 0],
    [0, 1],
  ] as const
).map((way) => direction([0, 0], way));

function labelLines(element: Element, { crowded }: { crowded: boolean }): string[] {
  const { name, detail, flux } = captionsOf(element, { crowded });
  const lines = [crowded && flux ? `${name} ${flux}` : name];
  if (detail) lines.push(detail);
  if (flux && !crowded) lines.push(flux);
  if (carriesCurrent(element)) lines.push(widestCurrent);
  return lines;
}

const sidesOf = ({ along }: Branch) => [normal(along), times(normal(along), -1)];
const rightSideFirst = (branch: Branch) => sidesOf(branch).sort((a, b) => b[0] - a[0]);

function outerSideFirst(branch: Branch, middle: Point): Point[] {
  const outwardness = (side: Point) => distance(plus(branch.at, side), middle);
  return sidesOf(branch).sort((a, b) => outwardness(b) - outwardness(a));
}

function labelJoint(joint: Joint, lead: Point | null, placer: LabelPlacer): Spot | null {
  if (joint.ground) return null;
  const lines = [localName(joint.name)];
  if (lead) return placer.place({ lines, anchor: lead, directions: [leftwards], reach: reach.terminal });
  return placer.place({ lines, anchor: joint.at, directions: compass, reach: reach.node });
}

function withMargin({ at, half }: Spot): Spot {
  return { at, half: plus(times(half, labelMargin.growth), [labelMargin.sides, 0]) };
}

function frameRound(branches: Branch[], labels: Spot[]): { corner: Point; size: Point } {
  const wireEnds = branches.flatMap((branch) => branch.wire).map((at): Spot => ({ at, half: wireMargin }));
  const boxes = [...wireEnds, ...labels.map(withMargin)];
  const corners = boxes.flatMap(({ at, half }) => [plus(at, half), minus(at, half)]);
  const [left, right] = span(corners.map(([x]) => x));
  const [top, bottom] = span(corners.map(([, y]) => y));
  return { corner: [left, top], size: [right - left, bottom - top] };
}

export function arrange(elements: Element[], port: Port | null): Arrangement {
  const layout = layOut(elements, port);
  const crowded = layout.rails.length === 0;
  const placer = new LabelPlacer(layout, { avoidOverlaps: elements.length <= mostPlacedWithCare });
  const xs = layout.joints.map((joint) => joint.at[0]);
  const ys = layout.joints.map((joint) => joint.at[1]);
  const middle: Point = [mean(xs), mean(ys)];

  const branches = layout.branches.map((branch) => {
    const lines = labelLines(branch.element, { crowded });
    const directions = crowded ? outerSideFirst(branch, middle) : rightSideFirst(branch);
    return { ...branch, label: placer.place({ lines, anchor: branch.at, directions, reach: reach.symbol }) };
  });

  // On rails the port gets leads of its own, to the left.
  const leadsEnd = Math.min(...xs) - leadLength;
  const joints = layout.joints.map((joint) => {
    const terminal = port?.includes(joint.name) ?? false;
    const lead: Point | null = terminal && !crowded ? [leadsEnd, joint.at[1]] : null;
    return { ...joint, terminal, lead, label: labelJoint(joint, lead, placer) };
  });

  return { branches, joints, rails: layout.rails, crowded, ...frameRound(branches, placer.placed) };
}
