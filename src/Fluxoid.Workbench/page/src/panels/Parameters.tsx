import type { Port } from "../api";
import { adjustableValues } from "../elements";
import { circuit, nodes, parameters, port } from "../state/circuit";
import { change, draft } from "../state/draft";
import { Card } from "./Card";
import { Slider } from "./Slider";

/** The values of more elements than this would make a menu too long to use. */
const mostElementsOffered = 200;

type End = 0 | 1;

/** The port with one end moved to a node. Moving it onto the other end swaps the two. */
function portWith(end: End, node: string): Port {
  const now = port.value;
  let other = now?.[1 - end] ?? nodes.value.find((each) => each !== node) ?? node;
  if (now && other === node) other = now[end];
  return end === 0 ? [node, other] : [other, node];
}

function choosePort(end: End, node: string) {
  const chosen = portWith(end, node);
  const isAsWritten = circuit.value?.port?.every((written, i) => written === chosen[i]);
  change({ port: node === "" || isAsWritten ? null : chosen });
}

function PortEnd({ end, label }: { end: End; label: string }) {
  return (
    <select
      aria-label={label}
      value={port.value?.[end] ?? ""}
      onChange={(event) => choosePort(end, event.currentTarget.value)}
    >
      {!circuit.value?.port && <option value="">none</option>}
      {nodes.value.map((node) => (
        <option key={node} value={node}>
          {node}
        </option>
      ))}
    </select>
  );
}

function AddSlider() {
  const added = draft.value.values;
  const elements = (circuit.value?.elements ?? []).slice(0, mostElementsOffered);
  const offered = elements.flatMap(adjustableValues).filter((name) => !added.includes(name));
  return (
    <select
      aria-label="Add a slider for an element's value"
      value=""
      onChange={(event) => change({ values: [...added, event.currentTarget.value] })}
    >
      <option value="">add slider</option>
      {offered.map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}

function Tools() {
  return (
    <>
      <span>
        port <PortEnd end={0} label="Port's first node" />
        <PortEnd end={1} label="Port's second node" />
      </span>
      <AddSlider />
    </>
  );
}

export function Parameters() {
  const hasNone = circuit.value && parameters.value.length === 0;
  return (
    <Card title="Parameters" name="parameters" tools={circuit.value && <Tools />}>
      <div class="sliders">
        {parameters.value.map((parameter) => (
          <Slider key={draft.value.id + parameter.name} parameter={parameter} />
        ))}
        {hasNone && <p class="note">This circuit has no parameters. Add a slider for an element's value.</p>}
      </div>
    </Card>
  );
}
