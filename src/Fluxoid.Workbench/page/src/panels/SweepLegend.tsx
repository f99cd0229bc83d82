// The key under the sweep's plots, with a button for each root.
import type { Parameter, Roots } from "../api";
import { numberText } from "../format";
import { cleanDigits, toDigits } from "../numbers";
import { multistableRanges } from "../plots/branches";
import { tuned } from "../state/choices";
import type { Query } from "../state/query";
import { kerrFree, rootsOf, sweep, sweeps, sweetSpots } from "../state/results";
import { setValue } from "../state/sliders";

/** As many as fit on the key's one line. */
const mostRootButtons = 4;

/** A root this small is 0, but for the search's rounding. */
const rootNoise = 1e-12;

interface RootKeyProps {
  query: Query<Roots>;
  kind: string;
  label: string;
  parameter: Parameter;
}

function RootKey({ query, kind, label, parameter }: RootKeyProps) {
  const failure = query.current.value && query.outcome.value?.failure;
  if (failure)
    return (
      <span class={`key ${kind}`} title={failure.message}>
        {label}: not marked
      </span>
    );
  const roots = rootsOf(query);
  if (roots.length === 0) return null;

  const goTo = (root: number) => setValue(parameter.name, toDigits(root, cleanDigits));
  return (
    <span class={`key ${kind}`}>
      {label}
      {roots.slice(0, mostRootButtons).map((root) => (
        <button key={root} class="quiet" title={`Go to ${root}`} onClick={() => goTo(root)}>
          {numberText(Math.abs(root) < rootNoise ? 0 : root, 4)}
        </button>
      ))}
      {roots.length > mostRootButtons && "…"}
    </span>
  );
}

export function SweepLegend({ parameter }: { parameter: Parameter }) {
  const answer = sweep.answer.value?.cells ? undefined : sweep.answer.value;
  const doubted = sweeps.flatMap((query) => query.answer.value?.doubted ?? []);
  return (
    <div class="bar legend">
      {answer && answer.branches.length > 0 && (
        <>
          <span class="key ground">ground state</span>
          <span class="key others">other minima</span>
        </>
      )}
      {answer && multistableRanges(answer).length > 0 && <span class="key multistable">multistable</span>}
      {doubted.some(({ rows }) => rows.length > 0) && <span class="key doubted">cannot be trusted</span>}
      <RootKey query={kerrFree} kind="kerr-free" label="Kerr-free" parameter={parameter} />
      <RootKey query={sweetSpots} kind="sweet" label={`sweet spots of ${tuned.value}`} parameter={parameter} />
    </div>
  );
}
