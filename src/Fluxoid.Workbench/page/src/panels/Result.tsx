import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { textIsCurrent } from "../state/circuit";
import type { Query, Warned } from "../state/query";

interface Props {
  of: Query<Warned>;
  children: ComponentChildren;
}

export const isStale = (query: Query<Warned>) => !query.current.value || !textIsCurrent.value;

export const Problem = ({ text }: { text: string }) => (
  <p class="note failure" role="status">
    {text}
  </p>
);

/**
 * Alternates between the two names of the veil's animation with each new outcome. A change of name restarts the wait
 * before the veil, so answers that keep up with a slider stay legible.
 */
function useVeilName(outcome: unknown): "odd" | "even" {
  const seen = useRef({ outcome, count: 0 });
  if (seen.current.outcome !== outcome) seen.current = { outcome, count: seen.current.count + 1 };
  return seen.current.count % 2 === 1 ? "odd" : "even";
}

function contents({ of, children }: Props): ComponentChildren {
  const outcome = of.outcome.value;
  if (!outcome) return <p class="note">{of.current.value ? "" : "Computing…"}</p>;
  return outcome.failure ? <Problem text={outcome.failure.message} /> : children;
}

/** One query's answer, marked while it is not that of the circuit as it now stands; or the reason that it has none. */
export function Result(props: Props) {
  const veil = useVeilName(props.of.outcome.value);
  return <div class={`result ${isStale(props.of) ? `stale ${veil}` : ""}`}>{contents(props)}</div>;
}
