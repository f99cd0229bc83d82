import type { EditorView } from "@codemirror/view";
import { computed, effect } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { accepted, circuit, reading } from "../state/circuit";
import { change, draft, edited, moved } from "../state/draft";
import { complain } from "../state/notice";
import { writeValues } from "../state/sliders";
import { revert } from "../state/workspace";
import { Card } from "./Card";
import { createEditor, goToFailure, markFailure, showText } from "./editing";

// Apart from the draft, so that a slider's move does not wake the editor.
const text = computed(() => draft.value.text);
const id = computed(() => draft.value.id);
const failure = computed(() => reading.outcome.value?.failure);

const lastGoodText = () => circuit.peek() && accepted.peek()?.text;

function takeEdit(typed: string) {
  if (typed !== text.peek()) change({ text: typed });
}

/** Keeps an editor in step with the draft that is now open, and returns the way to stop. */
function followDraft(view: EditorView): () => void {
  const ownId = id.peek();
  const stopText = effect(() => {
    if (id.value === ownId) showText(view, text.value);
  });
  const stopMarks = effect(() => {
    const latest = failure.value;
    const isOfThisText = reading.outcome.peek()?.question.text === text.peek();
    if (isOfThisText) markFailure(view, latest, lastGoodText());
  });
  return () => {
    stopText();
    stopMarks();
  };
}

function Tools() {
  return (
    <>
      {moved.value.length > 0 && (
        <button
          class="quiet accent"
          title="The sliders differ from the text. Saving writes them in too."
          onClick={writeValues}
        >
          Write in the sliders' values
        </button>
      )}
      {edited.value && (
        <button class="quiet" onClick={() => void revert().catch(complain)}>
          Revert
        </button>
      )}
    </>
  );
}

export function Editor() {
  const box = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);

  // Each draft gets an editor of its own, so that undo cannot cross from one to another.
  useLayoutEffect(() => {
    const view = createEditor(box.current!, text.peek(), takeEdit);
    editor.current = view;
    const stopFollowing = followDraft(view);
    return () => {
      stopFollowing();
      view.destroy();
    };
  }, [id.value]);

  const error = failure.value;
  return (
    <Card title="Text" name="editor" tools={<Tools />}>
      <div class="text" ref={box} />
      <div role="alert">
        {error && (
          <button class="error" onClick={() => goToFailure(editor.current!, error, lastGoodText())}>
            {error.line ? `Line ${error.line}: ` : ""}
            {error.message}
          </button>
        )}
      </div>
    </Card>
  );
}
