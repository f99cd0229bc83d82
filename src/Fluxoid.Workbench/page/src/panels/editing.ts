// The text editor itself, which CodeMirror draws.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Failure } from "../client";
import { valuesBehind, writtenValues } from "../state/source";

const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.definition(tags.propertyName), color: "var(--series-0)" },
  { tag: [tags.separator, tags.brace, tags.squareBracket], color: "var(--muted)" },
]);

export function createEditor(parent: HTMLElement, text: string, onEdit: (text: string) => void): EditorView {
  return new EditorView({
    parent,
    doc: Text.of(text.split("\n")),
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
        if (update.docChanged) onEdit(update.state.doc.toString());
      }),
    ],
  });
}

/** Replaces only what differs, which keeps the cursor and the scroll position. */
export function showText(view: EditorView, wanted: string) {
  const now = view.state.doc.toString();
  if (now === wanted) return;

  let head = 0;
  while (now[head] === wanted[head]) head++;
  const longestTail = Math.min(now.length, wanted.length) - head;
  let tail = 0;
  while (tail < longestTail && now.at(-1 - tail) === wanted.at(-1 - tail)) tail++;

  view.dispatch({
    changes: { from: head, to: now.length - tail, insert: wanted.slice(head, wanted.length - tail) },
    annotations: isolateHistory.of("full"),
  });
}

/** From the error's column to the end of that value; without a column, the whole line but its indent. */
function underline(document: Text, failure: Failure): Diagnostic {
  const line = document.line(Math.min(failure.line, document.lines));
  const hasColumn = failure.column > 0 && failure.column <= line.length;
  const start = hasColumn ? failure.column - 1 : line.text.search(/\S|$/);
  const rest = line.text.slice(start);
  const marked = failure.column > 1 ? /^.?[^,}\]#]*/.exec(rest)![0].trimEnd() : rest;
  const from = line.from + start;
  return { from, to: from + marked.length, severity: "error", message: failure.message };
}

/**
 * An element's value is often wrong because of a parameter. Those behind it are marked first: the ones that differ from
 * the last good text, or all of them if there was none.
 */
function marksOf(document: Text, failure: Failure | undefined, lastGood: string | undefined): Diagnostic[] {
  if (!failure?.line) return [];
  const own = underline(document, failure);
  const text = document.toString();
  const [before, now] = [writtenValues(lastGood ?? ""), writtenValues(text)];
  const suspects = [...valuesBehind(text, text.slice(own.from, own.to))]
    .filter(([name]) => before.get(name) !== now.get(name))
    .flatMap(([, spans]) => spans.filter(({ from, to }) => to < own.from || from > own.to));
  return [...suspects.map(({ from, to }) => ({ ...own, from, to })), own];
}

export function markFailure(view: EditorView, failure: Failure | undefined, lastGood: string | undefined) {
  view.dispatch(setDiagnostics(view.state, marksOf(view.state.doc, failure, lastGood)));
}

export function goToFailure(view: EditorView, failure: Failure, lastGood: string | undefined) {
  const [first] = marksOf(view.state.doc, failure, lastGood);
  if (first) view.dispatch({ selection: { anchor: first.from }, scrollIntoView: true });
  view.focus();
}
