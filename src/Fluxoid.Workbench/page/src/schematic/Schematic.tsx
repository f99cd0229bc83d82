import { useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { column, type Element, type Port } from "../api";
import { downloadDrawing } from "../download";
import { largest, valueText } from "../format";
import { Card, exportName } from "../panels/Card";
import { drawnElements, port, textIsCurrent } from "../state/circuit";
import { analysis, selected } from "../state/results";
import { colour } from "../state/theme";
import { direction, distance, normal, plus, type Branch, type Point } from "./geometry";
import { LabelPlacer, lineHeight, type Spot } from "./labels";
import { layOut } from "./layout";
import { glyphOf, groundPath } from "./symbols";

const mostElements = 400;
const builtIn = ["junction", "nanowire", "inductor", "capacitor", "current", "mutual"];
const compass = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
  [0, -1],
  [-1, 0],
  [1, 0],
  [0, 1],
].map((way) => direction([0, 0], way as [number, number]));

const path = (points: readonly Point[]) => `M${points.map((point) => point.join(" ")).join("L")}`;
const frame = (at: Point, along: Point) =>
  `translate(${at.join(" ")}) rotate(${(Math.atan2(along[1], along[0]) * 180) / Math.PI})`;
const short = (text: string, most = 12) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
const nodeText = (name: string) => short(name.replace(/.*\./, ""));
const carries = (element: Element) => element.type !== "capacitor" && element.type !== "current";

/** The lines of an element's label that do not depend on the state. A crowded drawing marks flux by its sign alone. */
function captions(element: Element, crowded: boolean) {
  const flux = element.values.find((value) => value.name === "flux")?.text,
    name = short(element.name.replace(/.*\./, "")) + (element.count > 1 ? ` ×${element.count}` : "");
  return {
    name,
    cell: builtIn.includes(element.type) ? undefined : short(element.type),
    flux: flux && (crowded ? "Φ" : `Φ: ${short(flux.replaceAll(" ", ""), 11)}`),
  };
}

function arrange(elements: Element[], ends: Port | null) {
  const layout = layOut(elements, ends),
    placer = new LabelPlacer(layout, elements.length <= 60),
    crowded = layout.rails.length === 0;
  const middle = layout.joints.reduce<Point>((sum, joint) => plus(sum, joint.at, 1 / layout.joints.length), [0, 0]);
  const labels = layout.branches.map(({ element, at, along }) => {
    const { name, cell, flux } = captions(element, crowded),
      lines = [crowded && flux ? `${name} ${flux}` : name, cell, !crowded && flux, carries(element) && "000 nA"];
    const sides = [normal(along), plus([0, 0], normal(along), -1)].sort((a, b) =>
      crowded ? distance(plus(at, b), middle) - distance(plus(at, a), middle) : b[0] - a[0],
    );
    return placer.place(
      at,
      sides,
      15,
      lines.filter((line) => typeof line === "string"),
    );
  });

  // On rails the port gets leads of its own, to the left.
  const left = Math.min(...layout.joints.map((joint) => joint.at[0])) - 34;
  const joints = layout.joints.map((joint) => {
    const terminal = !!ends?.includes(joint.name),
      end: Point = terminal && !crowded ? [left, joint.at[1]] : joint.at;
    return {
      ...joint,
      terminal,
      end,
      label: joint.ground
        ? null
        : placer.place(end, end === joint.at ? compass : [[-1, 0]], end === joint.at ? 4 : 8, [nodeText(joint.name)]),
    };
  });
  const corners = [
    ...layout.branches
      .flatMap((branch) => branch.wire)
      .flatMap((point) => [plus(point, [12, 12]), plus(point, [-12, -12])]),
    ...placer.placed.flatMap(({ at, half }) => [
      plus(plus(at, half, 1.1), [5, 0]),
      plus(plus(at, half, -1.1), [-5, 0]),
    ]),
  ];
  const bound = (pick: (...values: number[]) => number): Point => [
    pick(...corners.map((point) => point[0])),
    pick(...corners.map((point) => point[1])),
  ];
  return {
    ...layout,
    labels,
    joints,
    crowded,
    corner: bound(Math.min),
    size: plus(bound(Math.max), bound(Math.min), -1),
  };
}

interface PartProps {
  branch: Branch;
  label: Spot;
  crowded: boolean;
  current: number | null | undefined;
  strongest: number;
  free: boolean;
}

function Part({ branch: { element, wire, at, along }, label, crowded, current, strongest, free }: PartProps) {
  const glyph = glyphOf(element),
    { name, cell, flux } = captions(element, crowded),
    turn = wire.length / 2;

  // Rounding leaves currents that are nothing beside a junction's.
  const flows = current != null && Math.abs(current) > Math.max(1e-17, 1e-9 * strongest),
    size = flows ? 3 + (2.5 * Math.abs(current)) / strongest : 0;
  const [behind, ahead] = [distance(at, wire[turn - 1]!), distance(at, wire[turn]!)];
  const arrow = plus(
    at,
    along,
    (ahead >= behind - 1 ? 1 : -1) * Math.min(glyph.half + 14, (glyph.half + Math.max(ahead, behind)) / 2),
  );
  const lines = [
    <>
      <tspan class={free ? "free-name" : ""}>{name}</tspan>
      {crowded && flux && <tspan class="flux"> {flux}</tspan>}
    </>,
    cell && <tspan class="node-name">{cell}</tspan>,
    !crowded && flux && <tspan class="flux">{flux}</tspan>,
    carries(element) && current != null && (flows || !crowded) && (
      <tspan class="flow">{flows ? valueText(Math.abs(current), "A", 3) : "0"}</tspan>
    ),
  ].filter(Boolean);
  const lean = Math.abs(label.at[0] - at[0]) < 10 ? 0 : Math.sign(label.at[0] - at[0]);

  // A label with fewer lines than it has room for stays next to its symbol.
  const spare = label.half[1] - (lineHeight * lines.length) / 2,
    top = label.at[1] - (lineHeight * lines.length) / 2 + Math.max(-spare, Math.min(spare, at[1] - label.at[1]));
  return (
    <g data-element={element.name}>
      <title>
        {[
          `${element.name}: ${element.type}${free ? " (free junction)" : ""}, ${element.from} → ${element.to}`,
          ...element.values.map((value) => `${value.name}: ${value.text}`),
        ].join("\n")}
      </title>
      <path
        d={
          path([...wire.slice(0, turn), plus(at, along, -glyph.half)]) +
          path([plus(at, along, glyph.half), ...wire.slice(turn)])
        }
      />
      <path class={free ? "free" : ""} transform={frame(at, along)} d={glyph.path} />
      {flows && (
        <path
          class="flow"
          transform={frame(arrow, plus([0, 0], along, Math.sign(current)))}
          d={`M${1.2 * size} 0L${-size} ${size}V${-size}z`}
        />
      )}
      {lines.map((line, i) => (
        <text
          key={i}
          x={label.at[0] - lean * label.half[0]}
          y={top + lineHeight * (i + 0.8)}
          text-anchor={["end", "middle", "start"][lean + 1]}
        >
          {line}
        </text>
      ))}
    </g>
  );
}

function Mutual({ element, branches }: { element: Element; branches: Branch[] }) {
  const [from, to] = [element.from, element.to].map(
    (name) => branches.find((branch) => branch.element.name === name)?.at,
  );
  if (!from || !to) return null;
  const way = direction(from, to),
    bend = plus(plus(from, way, distance(from, to) / 2), normal(way), 64),
    top = plus(bend, normal(way), -28);
  return (
    <g data-element={element.name}>
      <path
        class="mutual"
        d={`M${plus(from, direction(from, bend), 14).join(" ")}Q${bend.join(" ")} ${plus(to, direction(to, bend), 14).join(" ")}`}
      />
      <text class="node-name" x={top[0]} y={top[1]} text-anchor="middle">
        {short(element.name)}
      </text>
    </g>
  );
}

function Drawing({ elements }: { elements: Element[] }) {
  const box = useRef<HTMLDivElement>(null),
    room = useSignal<Point>([400, 240]);
  const { branches, rails, labels, joints, crowded, corner, size } = useMemo(
    () => arrange(elements, port.value),
    [JSON.stringify([elements, port.value])],
  );
  useLayoutEffect(() => {
    const host = box.current!,
      observer = new ResizeObserver(() => {
        room.value = [host.offsetWidth - 12, host.offsetHeight - 6];
      });
    observer.observe(host);
    return () => observer.disconnect();
  }, []);

  // A drawing scrolls before its text gets too small to read.
  const zoom = Math.max(
      0.68,
      Math.min(room.value[1] > 500 ? 2 : 1.2, room.value[0] / size[0], room.value[1] / size[1]),
    ),
    answer = analysis.answer.value;
  const currents = branches.map(
      ({ element }) => column(answer?.quantities, `current(${element.name})`)?.values[selected.value],
    ),
    strongest = largest(currents.map((value) => value ?? 0));

  // A box is marked only for a free junction that is not itself drawn.
  const plain = (name: string) => name.replace(/\[\d+\]/g, ""),
    drawn = new Set(elements.map((element) => plain(element.name)));
  const isFree = ({ name }: Element) =>
    !!answer?.free
      .map(plain)
      .some((free) => (drawn.has(free) ? free === plain(name) : free.startsWith(`${plain(name)}.`)));
  return (
    <div class={`drawing ${size[1] > 230 ? "crowded" : ""}`} ref={box}>
      <svg
        role="img"
        aria-label="Schematic of the circuit"
        viewBox={[...corner, ...size].join(" ")}
        width={size[0] * zoom}
        height={size[1] * zoom}
      >
        <path d={rails.map(path).join("")} />
        {branches.map((branch, i) => (
          <Part
            key={i}
            branch={branch}
            label={labels[i]!}
            crowded={crowded}
            current={currents[i]}
            strongest={strongest}
            free={isFree(branch.element)}
          />
        ))}
        {elements
          .filter((element) => element.type === "mutual")
          .map((element) => (
            <Mutual key={element.name} element={element} branches={branches} />
          ))}
        {joints.map(({ name, at, end, dots, terminal, label }, i) => {
          const wire = label ? undefined : branches.find((branch) => branch.wire.includes(at))?.wire;
          return (
            <g key={i}>
              {end !== at && <path d={path([end, at])} />}
              {[...dots, ...(end === at ? [] : [at])].map((dot, k) => (
                <circle key={k} class="node" cx={dot[0]} cy={dot[1]} r={2.8} />
              ))}
              {wire && (
                <path transform={frame(at, direction(wire[0] === at ? wire.at(-1)! : wire[0]!, at))} d={groundPath} />
              )}
              {terminal && label && (
                <circle class="terminal" cx={end[0]} cy={end[1]} r={4}>
                  <title>port</title>
                </circle>
              )}
              {label && (
                <text class="node-name" x={label.at[0]} y={label.at[1] + 4} text-anchor="middle">
                  {nodeText(name)}
                </text>
              )}
            </g>
          );
        })}
      </svg>
    </div>
  );
}

export function Schematic() {
  const box = useRef<HTMLDivElement>(null),
    elements = drawnElements.value,
    free = analysis.answer.value?.free ?? [];
  const drawable =
    elements.length <= mostElements &&
    elements.some((element) => element.type !== "mutual" && element.from !== element.to);
  const tools = drawable && (
    <>
      {free.length > 0 && (
        <span class="key free" title="The junction of a loop with the smallest critical current">
          free junction{free.length === 1 && ` ${short(free[0]!, 16)}`}
        </span>
      )}
      <button
        class="quiet"
        title="Download the schematic"
        onClick={() => downloadDrawing(exportName("schematic"), box.current!.querySelector("svg")!, colour("panel"))}
      >
        SVG
      </button>
    </>
  );
  return (
    <Card title="Circuit" name="schematic" from={[analysis]} tools={tools}>
      <div class={`result ${!textIsCurrent.value || analysis.progress.value !== null ? "stale odd" : ""}`} ref={box}>
        {drawable ? (
          <Drawing elements={elements} />
        ) : (
          elements.length > mostElements && (
            <p class="note">More than {mostElements} elements are not drawn. Counts and cells keep a circuit small.</p>
          )
        )}
      </div>
    </Card>
  );
}
