import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Element } from "../api";
import { isMutual } from "../elements";
import { direction, distance, normal, step, type Point } from "../geometry";
import { clamp, column, largest } from "../numbers";
import { port } from "../state/circuit";
import { analysis } from "../state/results";
import { selected } from "../state/selection";
import { arrange, type LabelledJoint } from "./arrange";
import { localName, nameText } from "./captions";
import { Part } from "./Part";
import { coordinates, placedAt, polyline } from "./svg";
import { groundPath } from "./symbols";
import type { Branch } from "./wiring";

/** A mutual's arc: how far aside its control point and its name are, and how far short of each coil it stops. */
const arc = { control: 64, name: 36, gap: 14 };

const radii = { dot: 2.8, terminal: 4 };

/** From the middle of a node's name down to its baseline. */
const nameDrop = 4;

/** A drawing scrolls before its text gets too small to read, and grows far only in a tall, enlarged panel. */
const zooms = { least: 0.68, most: 1.2, mostWhenEnlarged: 2, enlargedHeight: 500 };

/** A taller drawing is given more of its column. */
const usualHeight = 230;

/** The panel's size until it has been measured, and what is kept free in it so that no scroll bar appears. */
const firstRoom: Point = [400, 240];
const padding = { width: 12, height: 6 };

function Mutual({ element, branches }: { element: Element; branches: Branch[] }) {
  const placeOf = (name: string) => branches.find((branch) => branch.element.name === name)?.at;
  const from = placeOf(element.from);
  const to = placeOf(element.to);
  if (!from || !to) return null;

  const way = direction(from, to);
  const middle = step(from, way, distance(from, to) / 2);
  const control = step(middle, normal(way), arc.control);
  const [x, y] = step(middle, normal(way), arc.name);
  const endAt = (coil: Point) => coordinates(step(coil, direction(coil, control), arc.gap));
  return (
    <g data-element={element.name}>
      <path class="mutual" d={`M${endAt(from)}Q${coordinates(control)} ${endAt(to)}`} />
      <text class="node-name" x={x} y={y} text-anchor="middle">
        {nameText(element.name)}
      </text>
    </g>
  );
}

function Ground({ at, branches }: { at: Point; branches: Branch[] }) {
  const wire = branches.find((branch) => branch.wire.includes(at))?.wire;
  if (!wire) return null;
  const otherEnd = wire[0] === at ? wire.at(-1)! : wire[0]!;
  return <path transform={placedAt(at, direction(otherEnd, at))} d={groundPath} />;
}

function Node({ joint, branches }: { joint: LabelledJoint; branches: Branch[] }) {
  const { name, at, lead, terminal, label } = joint;
  if (!label)
    return (
      <g>
        <Ground at={at} branches={branches} />
      </g>
    );
  const dots = lead ? [...joint.dots, at] : joint.dots;
  const [endX, endY] = lead ?? at;
  return (
    <g>
      {lead && <path d={polyline([lead, at])} />}
      {dots.map(([x, y], i) => (
        <circle key={i} class="node" cx={x} cy={y} r={radii.dot} />
      ))}
      {terminal && (
        <circle class="terminal" cx={endX} cy={endY} r={radii.terminal}>
          <title>port</title>
        </circle>
      )}
      <text class="node-name" x={label.at[0]} y={label.at[1] + nameDrop} text-anchor="middle">
        {localName(name)}
      </text>
    </g>
  );
}

/** A reference to put on an element, and the room that there is inside it. */
function useRoom() {
  const box = useRef<HTMLDivElement>(null);
  const room = useSignal(firstRoom);
  useLayoutEffect(() => {
    const host = box.current!;
    const observer = new ResizeObserver(() => {
      room.value = [host.offsetWidth - padding.width, host.offsetHeight - padding.height];
    });
    observer.observe(host);
    return () => observer.disconnect();
  }, []);
  return { box, room: room.value };
}

function zoomToFit([width, height]: Point, [roomWidth, roomHeight]: Point): number {
  const most = roomHeight > zooms.enlargedHeight ? zooms.mostWhenEnlarged : zooms.most;
  return clamp(Math.min(roomWidth / width, roomHeight / height), zooms.least, most);
}

function currentIn({ name }: Element): number | null {
  return column(analysis.answer.value?.quantities, `current(${name})`)?.values[selected.value] ?? null;
}

/** Tells which elements to mark as free junctions. A box is marked only for one that is not itself drawn. */
function freeAmong(elements: Element[]): (element: Element) => boolean {
  const anyCopy = (name: string) => name.replace(/\[\d+\]/g, "");
  const drawn = new Set(elements.map((element) => anyCopy(element.name)));
  const junctions = (analysis.answer.value?.free ?? []).map(anyCopy);
  return (element) => {
    const name = anyCopy(element.name);
    return junctions.some((junction) => (drawn.has(junction) ? junction === name : junction.startsWith(`${name}.`)));
  };
}

export function Drawing({ elements }: { elements: Element[] }) {
  const { box, room } = useRoom();

  // Each answer brings new objects for the same elements, so they are compared as text.
  const contents = JSON.stringify([elements, port.value]);
  const { branches, rails, joints, crowded, corner, size } = useMemo(() => arrange(elements, port.value), [contents]);
  const [width, height] = size;
  const zoom = zoomToFit(size, room);
  const currents = branches.map((branch) => currentIn(branch.element));
  const strongest = largest(currents);
  const isFree = freeAmong(elements);
  return (
    <div class={`drawing ${height > usualHeight ? "crowded" : ""}`} ref={box}>
      <svg
        role="img"
        aria-label="Schematic of the circuit"
        viewBox={[...corner, ...size].join(" ")}
        width={width * zoom}
        height={height * zoom}
      >
        <path d={rails.map(polyline).join("")} />
        {branches.map((branch, i) => (
          <Part
            key={i}
            branch={branch}
            crowded={crowded}
            current={currents[i] ?? null}
            strongest={strongest}
            free={isFree(branch.element)}
          />
        ))}
        {elements.filter(isMutual).map((element) => (
          <Mutual key={element.name} element={element} branches={branches} />
        ))}
        {joints.map((joint, i) => (
          <Node key={i} joint={joint} branches={branches} />
        ))}
      </svg>
    </div>
  );
}
