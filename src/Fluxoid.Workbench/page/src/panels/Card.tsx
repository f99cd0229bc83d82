import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import type { Column } from "../api";
import { downloadTable } from "../export/download";
import { downloadPlots } from "../export/pictures";
import type { Query, Warned } from "../state/query";
import { exportName } from "../state/workspace";
import { isStale } from "./Result";

interface Props {
  title: string;
  name: string;
  /** The queries whose answers it shows. */
  from?: Query<Warned>[];
  tools?: ComponentChildren;
  /** A table to offer for download. */
  data?: Column[];
  /** Whether to offer the plots inside for download. */
  hasPlots?: boolean;
  children: ComponentChildren;
}

const icons = { enlarge: "M1 7v4h4M11 5V1H7", shrink: "M1 7h4v4M11 5H7V1" };

/** With no value while nothing is done, the bar shows that work goes on without saying how far. */
const Progress = ({ share }: { share: number }) => (
  <progress aria-label="Computing" {...(share ? { value: share } : {})} />
);

export function Card({ title, name, from = [], tools, data, hasPlots, children }: Props) {
  const large = useSignal(false);
  const box = useRef<HTMLElement>(null);
  const [share] = from.flatMap((query) => query.progress.value ?? []);
  const stale = from.some(isStale);
  const toggleSize = () => {
    large.value = !large.value;
  };
  const shrinkOnEscape = (event: KeyboardEvent) => {
    if (event.key === "Escape") large.value = false;
  };
  return (
    <section
      class={`card ${name} ${large.value ? "large" : ""}`}
      aria-label={title}
      aria-busy={stale || from.some((query) => !query.finished.value)}
      ref={box}
      onKeyDown={shrinkOnEscape}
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
          {hasPlots && (
            <button
              class="quiet"
              disabled={stale}
              title="Download the figure"
              onClick={() => downloadPlots(exportName(name), box.current!)}
            >
              PNG
            </button>
          )}
          <button
            class="quiet"
            aria-label={`Enlarge ${title}`}
            aria-pressed={large.value}
            title={large.value ? "Shrink (Esc)" : "Enlarge"}
            onClick={toggleSize}
          >
            <svg viewBox="0 0 12 12">
              <path d={large.value ? icons.shrink : icons.enlarge} />
            </svg>
          </button>
        </div>
      </header>
      {share !== undefined && <Progress share={share} />}
      {children}
    </section>
  );
}
