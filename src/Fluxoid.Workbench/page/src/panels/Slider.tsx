import { useSignal } from "@preact/signals";
import type { Parameter } from "../api";
import { asFailure } from "../client";
import { scaleOfParameter, unitText } from "../format";
import { cleanDigits, toDigits } from "../numbers";
import { crossed, swept } from "../state/choices";
import { change, moved } from "../state/draft";
import { rangeOf, resetValue, setValue, typeValue, valueOf } from "../state/sliders";
import { Box } from "./Box";

/** A slider's step is the largest power of ten that gives at least this many, which is about one for each pixel. */
const leastSteps = 150;

/** More would say nothing of a device. */
const shownDigits = 7;

export function Slider({ parameter }: { parameter: Parameter }) {
  const { name, unit, whole } = parameter;
  const problem = useSignal("");
  const [low, high] = rangeOf(parameter);
  const step = whole ? 1 : 10 ** Math.floor(Math.log10((high - low) / leastSteps));
  const onStep = (end: number) => toDigits(Math.round(end / step) * step, cleanDigits);
  const value = valueOf(parameter);
  const scale = scaleOfParameter(parameter);
  const text = `${toDigits(value * scale.factor, shownDigits)} ${scale.factor === 1 ? unit : scale.unit}`.trim();
  const isSwept = swept.value?.name === name;

  const slide = (to: number) => {
    problem.value = "";
    setValue(name, to);
  };
  const type = async (typed: string) => {
    try {
      // A bare number is in the unit that the box showed.
      const isBare = scale.factor !== 1 && typed !== "" && Number.isFinite(Number(typed));
      await typeValue(parameter, isBare ? `${typed} ${scale.unit}` : typed);
      problem.value = "";
    } catch (error) {
      problem.value = asFailure(error).message;
    }
  };
  return (
    <div
      class={`slider ${isSwept || crossed.value?.name === name ? "swept" : ""}`}
      style={{ "--letters": text.length }}
    >
      <button
        class="quiet name"
        title={`Plot against ${name}`}
        aria-label={`Plot against ${name}`}
        aria-pressed={isSwept}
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
        onInput={(event) => slide(event.currentTarget.valueAsNumber)}
      />
      <Box label={`${name} value`} value={text} invalid={problem.value !== ""} onCommit={(typed) => void type(typed)} />
      <button
        class="quiet"
        style={{ visibility: moved.value.includes(name) ? "visible" : "hidden" }}
        aria-label={`Reset ${name}`}
        title="Back to the text's value"
        onClick={() => resetValue(name)}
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
