import { useRef } from "preact/hooks";
import { address } from "../client";
import { draft } from "../state/draft";
import { complain } from "../state/notice";
import { exampleId, fileId, open, workspace } from "../state/workspace";

interface Choice {
  id: string;
  title: string;
  about: string;
}

/** An example's opening comment, up to the commands that it suggests. */
function introduction(text: string): string {
  const comment = /^(#.*\n)*/.exec(text)?.[0] ?? "";
  return comment.replace(/^# ?/gm, "").replace(/Try:.*/s, "");
}

function choices(): Choice[] {
  const examples = (workspace.value?.examples ?? []).map(({ name, text }) => ({
    id: exampleId(name),
    title: /^name: *(.*)/m.exec(text)?.[1] ?? name,
    about: introduction(text),
  }));
  if (!fileId.value) return examples;
  const file = {
    id: fileId.value,
    title: workspace.value?.file ?? "",
    about: "Your file, with any edits that you have made.",
  };
  return [file, ...examples];
}

export function Gallery() {
  const dialog = useRef<HTMLDialogElement>(null);
  const choose = (id: string) => {
    dialog.current?.close();
    open(id).catch(complain);
  };
  const closeOnBackdrop = (event: MouseEvent) => {
    if (event.target === dialog.current) dialog.current?.close();
  };
  return (
    <>
      <button onClick={() => dialog.current?.showModal()}>Examples</button>
      <dialog ref={dialog} aria-label="Examples" onClick={closeOnBackdrop}>
        <div class="gallery">
          {choices().map(({ id, title, about }) => (
            <button key={id} aria-current={id === draft.value.id} onClick={() => choose(id)}>
              <b>{title}</b>
              <span>{about}</span>
            </button>
          ))}
        </div>
        <a href={address("licenses.txt")} target="_blank">
          Licences of the libraries in this page
        </a>
      </dialog>
    </>
  );
}
