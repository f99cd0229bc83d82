import { useLayoutEffect, useRef } from "preact/hooks";
import { column } from "../numbers";
import { analysis } from "../state/results";
import { selected } from "../state/selection";
import { markFree, showCurrents } from "./overlay";

/** A taller drawing is given more of its column. */
const usualHeight = 230;

/** The drawing, scaled so that all of it is in view, with the selected state on it. */
export function Drawing({ svg }: { svg: SVGSVGElement }) {
  const box = useRef<HTMLDivElement>(null);
  const answer = analysis.answer.value;
  const state = selected.value;
  const { width, height } = svg.viewBox.baseVal;

  useLayoutEffect(() => {
    const host = box.current!;
    host.style.setProperty("--width", `${width}px`);
    host.style.setProperty("--height", `${height}px`);
    host.replaceChildren(svg);
  }, [svg]);

  useLayoutEffect(() => {
    showCurrents(svg, (name) => column(answer?.quantities, `current(${name})`)?.values[state] ?? null);
    markFree(svg, answer?.free ?? []);
  }, [svg, answer, state]);

  return <div class={`drawing ${height > usualHeight ? "crowded" : ""}`} ref={box} />;
}
