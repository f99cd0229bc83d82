// One element: its wire, symbol, current arrow and label.
import type { ComponentChildren } from "preact";
import type { Element } from "../api";
import { carriesCurrent } from "../elements";
import { valueText } from "../format";
import { distance, step, times, type Point } from "../geometry";
import { clamp } from "../numbers";
import type { LabelledBranch } from "./arrange";
import { captionsOf } from "./captions";
import { lineHeight, type Spot } from "./labels";
import { placedAt, polyline } from "./svg";
import { arrowPath, glyphOf, type Glyph } from "./symbols";
import { middleOf, type Branch } from "./wiring";

interface Props {
  branch: LabelledBranch;
  crowded: boolean;
  /** In the selected state, if it is known. */
  current: number | null;
  /** The largest current in the drawing. */
  strongest: number;
  /** Whether it is, or holds, the free junction of a loop. */
  free: boolean;
}

/** Rounding leaves currents that are nothing beside a junction's: in amperes, and as a share of the strongest. */
const currentNoise = { absolute: 1e-17, relative: 1e-9 };

/** An arrowhead's least size, what the strongest current adds to it, and its distance from the symbol. */
const arrow = { leastSize: 3, growth: 2.5, gap: 14 };

/** Two stretches of wire that differ by less than this are equally long. */
const sameLength = 1;

/** A label whose middle is less far than this to one side of its symbol is above or below it. */
const leastSideways = 10;

/** A line's baseline, as a share of its height from the top. */
const baseline = 0.8;

function flows(current: number | null, strongest: number): current is number {
  return current !== null && Math.abs(current) > Math.max(currentNoise.absolute, currentNoise.relative * strongest);
}

function wireAround({ wire, at, along }: Branch, glyph: Glyph): string {
  const before = [...wire.slice(0, wire.length / 2), step(at, along, -glyph.half)];
  const after = [step(at, along, glyph.half), ...wire.slice(wire.length / 2)];
  return polyline(before) + polyline(after);
}

/** Next to the symbol on the side with more wire, and no farther than half way along that. */
function arrowPlace({ wire, at, along }: Branch, glyph: Glyph): Point {
  const [start, end] = middleOf(wire);
  const behind = distance(at, start);
  const ahead = distance(at, end);
  const halfWay = (glyph.half + Math.max(ahead, behind)) / 2;
  const far = Math.min(glyph.half + arrow.gap, halfWay);
  return step(at, along, ahead >= behind - sameLength ? far : -far);
}

function Arrow({ branch, glyph, share }: { branch: Branch; glyph: Glyph; share: number }) {
  const way = times(branch.along, Math.sign(share));
  const size = arrow.leastSize + arrow.growth * Math.abs(share);
  return <path class="flow" transform={placedAt(arrowPlace(branch, glyph), way)} d={arrowPath(size)} />;
}

function labelLines({ branch: { element }, crowded, current, strongest, free }: Props): ComponentChildren[] {
  const { name, detail, flux } = captionsOf(element, { crowded });
  const lines = [
    <>
      <tspan class={free ? "free-name" : ""}>{name}</tspan>
      {crowded && flux && <tspan class="flux"> {flux}</tspan>}
    </>,
  ];
  if (detail) lines.push(<tspan class="node-name">{detail}</tspan>);
  if (flux && !crowded) lines.push(<tspan class="flux">{flux}</tspan>);
  if (!carriesCurrent(element) || current === null) return lines;
  if (flows(current, strongest)) lines.push(<tspan class="flow">{valueText(Math.abs(current), "A", 3)}</tspan>);
  else if (!crowded) lines.push(<tspan class="flow">0</tspan>);
  return lines;
}

/** Text is set against the edge of its label that faces the symbol. */
function alignment({ at: [x], half: [halfWidth] }: Spot, symbol: Point) {
  if (Math.abs(x - symbol[0]) < leastSideways) return { x, anchor: "middle" };
  return x > symbol[0] ? { x: x - halfWidth, anchor: "start" } : { x: x + halfWidth, anchor: "end" };
}

function Label({ spot, symbol, lines }: { spot: Spot; symbol: Point; lines: ComponentChildren[] }) {
  const { x, anchor } = alignment(spot, symbol);

  // A label with fewer lines than it has room for stays next to its symbol.
  const halfHeight = (lineHeight * lines.length) / 2;
  const spare = spot.half[1] - halfHeight;
  const top = spot.at[1] - halfHeight + clamp(symbol[1] - spot.at[1], -spare, spare);
  return (
    <>
      {lines.map((line, i) => (
        <text key={i} x={x} y={top + lineHeight * (i + baseline)} text-anchor={anchor}>
          {line}
        </text>
      ))}
    </>
  );
}

function tooltip({ name, type, from, to, values }: Element, { free }: { free: boolean }): string {
  const heading = `${name}: ${type}${free ? " (free junction)" : ""}, ${from} → ${to}`;
  return [heading, ...values.map((value) => `${value.name}: ${value.text}`)].join("\n");
}

export function Part(props: Props) {
  const { branch, current, strongest, free } = props;
  const glyph = glyphOf(branch.element);
  return (
    <g data-element={branch.element.name}>
      <title>{tooltip(branch.element, { free })}</title>
      <path d={wireAround(branch, glyph)} />
      <path class={free ? "free" : ""} transform={placedAt(branch.at, branch.along)} d={glyph.path} />
      {flows(current, strongest) && <Arrow branch={branch} glyph={glyph} share={current / strongest} />}
      <Label spot={branch.label} symbol={branch.at} lines={labelLines(props)} />
    </g>
  );
}
