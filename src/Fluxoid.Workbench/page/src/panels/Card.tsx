import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import type { Column } from "../api";
import { downloadPlots, downloadTable } from "../download";
import { textIsCurrent } from "../state/circuit";
import type { Query } from "../state/query";
import { colour } from "../state/theme";
import { baseName } from "../state/workspace";

interface Props {
  title: string;
  name: string;
  /** The queries whose answers it shows. */
  from?: Query<unknown>[];
  tools?: ComponentChildren;
  /** Offers this table, and the plots inside, for download. */
  data?: Column[];
  plots?: boolean;
  children: ComponentChildren;
}

export const exportName = (part: string) => `${baseName.value.replace(/\.\w+$/, "")}-${part}`;

export function Card({ title, name, from = [], tools, data, plots, children }: Props) {
  const large = useSignal(false),
    box = useRef<HTMLElement>(null);
  const shares = from.flatMap((query) => query.progress.value ?? []),
    stale = from.some((query) => !query.current.value || !textIsCurrent.value);
  return (
    <section
      class={`card ${name} ${large.value ? "large" : ""}`}
      aria-label={title}
      aria-busy={stale}
      ref={box}
      onKeyDown={(event) => {
        if (event.key === "Escape") large.value = false;
      }}
    >
      <header>
        <h2>{title}</h2>
        <div class="tools">
          {tools}
          {data && (
            <button
              class="quiet"
              disabled={stale}
              title="Download the data"
              onClick={() => downloadTable(exportName(name), data)}
            >
              CSV
            </button>
          )}
          {plots && (
            <button
              class="quiet"
              disabled={stale}
              title="Download the figure"
              onClick={() => downloadPlots(exportName(name), box.current!, colour)}
            >
              PNG
            </button>
          )}
          <button
            class="quiet"
            aria-label={`Enlarge ${title}`}
            aria-pressed={large.value}
            title={large.value ? "Shrink (Esc)" : "Enlarge"}
            onClick={() => {
              large.value = !large.value;
            }}
          >
            <svg viewBox="0 0 12 12">
              <path d={large.value ? "M1 7h4v4M11 5H7V1" : "M1 7v4h4M11 5V1H7"} />
            </svg>
          </button>
        </div>
      </header>
      {shares.length > 0 && <progress aria-label="Computing" {...(shares[0] ? { value: shares[0] } : {})} />}
      {children}
    </section>
  );
}

/** One query's answer, marked while it is not that of the circuit as it now stands; or the reason that there is none. */
export function Result({ of, children }: { of: Query<unknown>; children: ComponentChildren }) {
  const outcome = of.outcome.value,
    stale = !of.current.value || !textIsCurrent.value;

  // Two names for one animation: changing it restarts the wait before the veil, so answers that keep up with a slider stay legible.
  const seen = useRef({ outcome, turn: false });
  if (seen.current.outcome !== outcome) seen.current = { outcome, turn: !seen.current.turn };
  return (
    <div class={`result ${stale ? `stale ${seen.current.turn ? "odd" : "even"}` : ""}`}>
      {outcome?.failure ? (
        <p class="note failure" role="status">
          {outcome.failure.message}
        </p>
      ) : outcome ? (
        children
      ) : (
        <p class="note">{of.current.value ? "" : "Computing…"}</p>
      )}
    </div>
  );
}

export const Warnings = ({ list = [] }: { list?: string[] }) =>
  list.length > 0 ? (
    <ul class="warnings" tabIndex={0} aria-label="Warnings">
      {[...new Set(list)].map((warning) => (
        <li key={warning}>{warning}</li>
      ))}
    </ul>
  ) : null;
