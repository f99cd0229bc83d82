import { useSignal } from "@preact/signals";
import { asFailure, type Parameter } from "../api";
import { unitText } from "../format";
import { circuit, nodes, parameters, port, rangeOf, setValue, typeValue, valueOf, writeValues } from "../state/circuit";
import { change, draft, own, without } from "../state/draft";
import { swept } from "../state/results";
import { Box } from "./Box";
import { Card } from "./Card";

function Slider({ parameter }: { parameter: Parameter }) {
  const { name, unit, whole } = parameter,
    [low, high] = rangeOf(parameter),
    value = valueOf(parameter),
    problem = useSignal("");

  // A round step, with some hundreds of them.
  const step = whole ? 1 : 10 ** Math.floor(Math.log10((high - low) / 150)),
    onStep = (end: number) => Number((Math.round(end / step) * step).toPrecision(12));
  const text = `${Number(value.toPrecision(7))} ${unit}`.trim(),
    moved = own(draft.value.set, name) !== undefined;
  return (
    <div class={`slider ${swept.value?.name === name ? "swept" : ""}`}>
      <button
        class="quiet name"
        title={`Plot against ${name}`}
        aria-label={`Plot against ${name}`}
        aria-pressed={swept.value?.name === name}
        onClick={() => change({ over: name })}
      >
        {name}
      </button>
      <input
        type="range"
        aria-label={name}
        aria-valuetext={text}
        title={`${low} to ${high} ${unitText(unit)}`}
        min={onStep(low)}
        max={onStep(high)}
        step={step}
        value={value}
        onInput={(event) => {
          problem.value = "";
          setValue(name, event.currentTarget.valueAsNumber);
        }}
      />
      <Box
        label={`${name} value`}
        value={text}
        invalid={!!problem.value}
        onCommit={(typed) =>
          void typeValue(parameter, typed)
            .then(
              () => "",
              (error: unknown) => asFailure(error).message,
            )
            .then((message) => {
              problem.value = message;
            })
        }
      />
      <button
        class="quiet"
        style={{ visibility: moved ? "visible" : "hidden" }}
        aria-label={`Reset ${name}`}
        title="Back to the text's value"
        onClick={() => change({ set: without(draft.value.set, name) })}
      >
        ↺
      </button>
      {problem.value && (
        <p class="failure" role="alert">
          {problem.value}
        </p>
      )}
    </div>
  );
}

function PortChoice() {
  const choose = (end: 0 | 1, node: string) => {
    const other =
      port.value?.[1 - end] === node
        ? port.value[end]
        : (port.value?.[1 - end] ?? nodes.value.find((each) => each !== node) ?? node);
    const [from, to] = end === 0 ? [node, other] : [other, node],
      written = circuit.value?.port;
    change({ port: node === "" || (from === written?.[0] && to === written[1]) ? null : [from, to] });
  };
  return (
    <span>
      port{" "}
      {([0, 1] as const).map((end) => (
        <select
          key={end}
          aria-label={end === 0 ? "Port's first node" : "Port's second node"}
          value={port.value?.[end] ?? ""}
          onChange={(event) => choose(end, event.currentTarget.value)}
        >
          {!circuit.value?.port && <option value="">none</option>}
          {nodes.value.map((node) => (
            <option key={node} value={node}>
              {node}
            </option>
          ))}
        </select>
      ))}
    </span>
  );
}

function AddSlider() {
  const names = (circuit.value?.elements ?? [])
    .slice(0, 200)
    .flatMap((element) =>
      element.values.filter((value) => value.name !== "count").map((value) => `${element.name}.${value.name}`),
    );
  return (
    <select
      aria-label="Add a slider for an element's value"
      value=""
      onChange={(event) => change({ values: [...draft.value.values, event.currentTarget.value] })}
    >
      <option value="">add slider</option>
      {names
        .filter((name) => !draft.value.values.includes(name))
        .map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
    </select>
  );
}

export const Parameters = () => (
  <Card
    title="Parameters"
    name="parameters"
    tools={
      circuit.value && (
        <>
          <PortChoice />
          <AddSlider />
        </>
      )
    }
  >
    <div class="sliders">
      {parameters.value.map((parameter) => (
        <Slider key={draft.value.id + parameter.name} parameter={parameter} />
      ))}
      {circuit.value && parameters.value.length === 0 && (
        <p class="note">This circuit has no parameters. Add a slider for an element's value.</p>
      )}
    </div>
  </Card>
);

export const WriteValues = () =>
  Object.keys(draft.value.set).length > 0 ? (
    <button
      class="quiet accent"
      title="The sliders differ from the text. Saving writes them in too."
      onClick={writeValues}
    >
      Write in the sliders' values
    </button>
  ) : null;
