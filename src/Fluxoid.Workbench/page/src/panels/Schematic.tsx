import { downloadDrawing } from "../export/pictures";
import { shortened } from "../format";
import { Drawing } from "../schematic/Drawing";
import { drawing, picture } from "../schematic/picture";
import { live, textIsCurrent } from "../state/circuit";
import { analysis } from "../state/results";
import { exportName } from "../state/workspace";
import { Card } from "./Card";
import { Warnings } from "./Warnings";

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
  const svg = drawing.value;
  const failure = picture.outcome.value?.failure;
  const stale = !textIsCurrent.value || analysis.progress.value !== null;
  const tools = svg && (
    <>
      <FreeJunctionKey />
      <button
        class="quiet"
        title="Download the schematic"
        onClick={() => downloadDrawing(exportName("schematic"), svg)}
      >
        SVG
      </button>
    </>
  );
  return (
    <Card title="Circuit" name="schematic" from={[analysis, picture]} tools={tools}>
      <div class={`result ${stale ? "stale odd" : ""}`}>
        {svg && <Drawing svg={svg} />}
        {failure && <p class="note">{failure.message}</p>}
      </div>
      <Warnings list={live.value?.warnings} />
    </Card>
  );
}
