import { useRef } from "preact/hooks";
import { isBranch } from "../elements";
import { downloadDrawing } from "../export/pictures";
import { shortened } from "../format";
import { Drawing } from "../schematic/Drawing";
import { drawnElements, live, textIsCurrent } from "../state/circuit";
import { analysis } from "../state/results";
import { exportName } from "../state/workspace";
import { Card } from "./Card";
import { Warnings } from "./Warnings";

/** More would be too slow to redraw as a slider moves, and too large to read. */
const mostElements = 400;

/** As many as the panel's header has room for. */
const mostLettersInKey = 16;

function FreeJunctionKey() {
  const [first, second] = analysis.answer.value?.free ?? [];
  if (first === undefined) return null;
  return (
    <span class="key free" title="The junction of a loop with the smallest critical current">
      free junction{second === undefined && ` ${shortened(first, mostLettersInKey)}`}
    </span>
  );
}

export function Schematic() {
  const box = useRef<HTMLDivElement>(null);
  const elements = drawnElements.value;
  const tooMany = elements.length > mostElements;
  const drawable = !tooMany && elements.some(isBranch);
  const stale = !textIsCurrent.value || analysis.progress.value !== null;
  const save = () => downloadDrawing(exportName("schematic"), box.current!.querySelector("svg")!);
  const tools = (
    <>
      <FreeJunctionKey />
      <button class="quiet" title="Download the schematic" onClick={save}>
        SVG
      </button>
    </>
  );
  return (
    <Card title="Circuit" name="schematic" from={[analysis]} tools={drawable && tools}>
      <div class={`result ${stale ? "stale odd" : ""}`} ref={box}>
        {drawable && <Drawing elements={elements} />}
        {tooMany && (
          <p class="note">More than {mostElements} elements are not drawn. Counts and cells keep a circuit small.</p>
        )}
      </div>
      <Warnings list={live.value?.warnings} />
    </Card>
  );
}
