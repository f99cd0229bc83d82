import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

/** A panel's warnings, each in full. If they do not all fit, they scroll, and a button gives them more room. */
export function Warnings({ list = [] }: { list?: string[] }) {
  const distinct = [...new Set(list)];
  const box = useRef<HTMLUListElement>(null);
  const isWhole = useSignal(false);
  const overflows = useSignal(false);
  useLayoutEffect(() => {
    overflows.value = box.current !== null && box.current.scrollHeight > box.current.clientHeight;
  }, [distinct.join(), isWhole.value]);
  if (distinct.length === 0) return null;
  return (
    <div class={`warnings ${isWhole.value ? "whole" : ""}`}>
      {distinct.length > 1 && <b>{distinct.length} warnings</b>}
      {(overflows.value || isWhole.value) && (
        <button class="quiet" onClick={() => (isWhole.value = !isWhole.value)}>
          {isWhole.value ? "show less" : "show all"}
        </button>
      )}
      <ul ref={box} tabIndex={0} aria-label="Warnings">
        {distinct.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </div>
  );
}
