// What a curve and a map of the sweep share: the title that is their expression, and the state of their answer.
import type { ComponentChildren } from "preact";
import { sweepOf } from "../state/results";
import { Box } from "./Box";
import { Problem, Result } from "./Result";

export interface PlotProps {
  quantities: string[];
  /** Whether it is the lowest of the stack, which has the axis label. */
  last: boolean;
  onChange: (quantities: string[]) => void;
}

interface Props extends PlotProps {
  unit: string;
  readout: ComponentChildren;
  /** Something wrong with the plot, beyond a quantity that was refused. */
  problem?: string;
  children: ComponentChildren;
}

export function splitQuantities(text: string): string[] {
  const parts = text.split(";").map((part) => part.trim());
  return parts.filter((part) => part !== "");
}

/** The sweep whose state the plot shows: one that is behind or has failed, if there is any. */
export function limitingSweep(quantities: string[]) {
  const troubled = quantities.map(sweepOf).find((query) => !query.current.value || query.outcome.value?.failure);
  return troubled ?? sweepOf(quantities[0] ?? "");
}

function firstRefusal(quantities: string[]): string | undefined {
  const refusalOf = (quantity: string) => sweepOf(quantity).answer.value?.refused.find(({ name }) => name === quantity);
  return quantities.map(refusalOf).find((refusal) => refusal !== undefined)?.text;
}

export function PlotFrame({ quantities, last, onChange, unit, readout, children, ...rest }: Props) {
  const title = quantities.join("; ");
  const problem = firstRefusal(quantities) ?? rest.problem;
  return (
    <figure class={`sweep-plot ${last ? "last" : ""}`}>
      <figcaption>
        <Box
          class="quantity"
          label="Quantities of this plot"
          list="quantities"
          value={title}
          invalid={problem !== undefined}
          onCommit={(text) => onChange(splitQuantities(text))}
        />
        <span class="unit">{unit}</span>
        <output class="readout" aria-live="off">
          {readout}
        </output>
        <button class="quiet" aria-label={`Remove the plot of ${title}`} onClick={() => onChange([])}>
          ×
        </button>
      </figcaption>
      <Result of={limitingSweep(quantities)}>
        {problem && <Problem text={problem} />}
        {children}
      </Result>
    </figure>
  );
}
