import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { computed, effect } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Failure } from "../api";
import { reading } from "../state/circuit";
import { change, draft } from "../state/draft";
import { complain, edited, revert } from "../state/workspace";
import { Card } from "./Card";
import { WriteValues } from "./Parameters";

const text = computed(() => draft.value.text),
  id = computed(() => draft.value.id);
const failure = computed(() => reading.outcome.value?.failure);

const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.definition(tags.propertyName), color: "var(--series-0)" },
  { tag: [tags.separator, tags.brace, tags.squareBracket], color: "var(--muted)" },
]);

/** Underlines from the error's column to the end of that value. */
function mark(document: Text, { line, column, message }: Failure): Diagnostic {
  const at = document.line(Math.min(line, document.lines)),
    start = column > 0 && column <= at.length ? column - 1 : at.text.search(/\S|$/);
  const length = column > 1 ? /^.?[^,}\]#]*/.exec(at.text.slice(start))![0].trimEnd().length : at.length - start;
  return { from: at.from + start, to: at.from + start + length, severity: "error", message };
}

/** Replaces only what differs, which keeps the cursor and the scroll position. */
function follow(view: EditorView, wanted: string) {
  const now = view.state.doc.toString();
  if (now === wanted) return;
  let from = 0,
    tail = 0;
  while (now[from] === wanted[from]) from++;
  while (tail < Math.min(now.length, wanted.length) - from && now.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
  view.dispatch({
    changes: { from, to: now.length - tail, insert: wanted.slice(from, wanted.length - tail) },
    annotations: isolateHistory.of("full"),
  });
}

export function Editor() {
  const box = useRef<HTMLDivElement>(null),
    editor = useRef<EditorView>(null);
  useLayoutEffect(() => {
    const mine = id.peek(),
      view = (editor.current = new EditorView({
        parent: box.current!,
        doc: Text.of(text.peek().split("\n")),
        extensions: [
          lineNumbers(),
          EditorView.lineWrapping,
          history(),
          highlightSpecialChars(),
          bracketMatching(),
          yaml(),
          syntaxHighlighting(highlighting),
          keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
          EditorView.contentAttributes.of({ "aria-label": "Circuit text" }),
          EditorView.updateListener.of((update) => {
            if (update.docChanged && update.state.doc.toString() !== text.peek())
              change({ text: update.state.doc.toString() });
          }),
        ],
      }));
    const stops = [
      effect(() => {
        if (id.value === mine) follow(view, text.value);
      }),
      effect(() => {
        const error = failure.value;
        if (reading.outcome.peek()?.question.text === text.peek())
          view.dispatch(setDiagnostics(view.state, error?.line ? [mark(view.state.doc, error)] : []));
      }),
    ];
    return () => {
      for (const stop of stops) stop();
      view.destroy();
    };
  }, [id.value]);

  const error = failure.value,
    show = () => {
      const view = editor.current;
      if (view && error?.line)
        view.dispatch({ selection: { anchor: mark(view.state.doc, error).from }, scrollIntoView: true });
      view?.focus();
    };
  return (
    <Card
      title="Text"
      name="editor"
      tools={
        <>
          <WriteValues />
          {edited.value && (
            <button class="quiet" onClick={() => void revert().catch(complain)}>
              Revert
            </button>
          )}
        </>
      }
    >
      <div class="text" ref={box} />
      <div role="alert">
        {error && (
          <button class="error" onClick={show}>
            {error.line ? `Line ${error.line}: ` : ""}
            {error.message}
          </button>
        )}
      </div>
    </Card>
  );
}
