import { useEffect, useRef } from "preact/hooks";
import { address } from "../api";
import { command, python } from "../equivalents";
import { circuit, textIsCurrent } from "../state/circuit";
import { draft, storageFailed } from "../state/draft";
import { isQuantum, plotted, quantumSweep, sweep, sweepQuestion } from "../state/results";
import { dark, toggleTheme } from "../state/theme";
import {
  baseName,
  complain,
  conflict,
  downloadText,
  edited,
  exampleName,
  fileId,
  fileName,
  isFile,
  notice,
  open,
  revert,
  save,
  workspace,
} from "../state/workspace";

async function copy(language: "command" | "python") {
  const question = sweepQuestion(
    plotted.value,
    plotted.value.some(isQuantum) ? quantumSweep.outcome.value?.question.points : Infinity,
  );
  if (!question) return;
  const allMinima = !!sweep.answer.value?.branches.length,
    example = exampleName.value;
  const fetchExample =
    example !== null && !edited.value
      ? `[ -e ${fileName.value} ] || fluxoid example ${example} -o ${fileName.value}\n`
      : "";
  try {
    await navigator.clipboard.writeText(
      language === "command"
        ? fetchExample + command(fileName.value, question, allMinima)
        : python(isFile.value && !edited.value ? fileName.value : null, question, allMinima),
    );
    notice.value = {
      text:
        language === "python"
          ? "Copied the Python call."
          : `Copied the command.${edited.value ? ` It reads ${baseName.value}, so save your edits first.` : ""}`,
    };
  } catch {
    notice.value = { text: "The browser did not allow copying.", bad: true };
  }
}

function Gallery() {
  const dialog = useRef<HTMLDialogElement>(null);
  const card = (id: string, title: string, about: string) => (
    <button
      key={id}
      aria-current={id === draft.value.id}
      onClick={() => {
        dialog.current?.close();
        open(id).catch(complain);
      }}
    >
      <b>{title}</b>
      <span>{about}</span>
    </button>
  );
  const comment = (text: string) => (/^(#.*\n)*/.exec(text)?.[0] ?? "").replace(/^# ?/gm, "").split("Try:")[0]!;
  return (
    <>
      <button onClick={() => dialog.current?.showModal()}>Examples</button>
      <dialog
        ref={dialog}
        aria-label="Examples"
        onClick={(event) => {
          if (event.target === dialog.current) dialog.current?.close();
        }}
      >
        <div class="gallery">
          {fileId.value &&
            card(fileId.value, workspace.value?.file ?? "", "Your file, with any edits that you have made.")}
          {workspace.value?.examples.map(({ name, text }) =>
            card(`example:${name}`, /^name: *(.*)/m.exec(text)?.[1] ?? name, comment(text)),
          )}
        </div>
        <a href={address("licenses.txt")} target="_blank">
          Licences of the libraries in this page
        </a>
      </dialog>
    </>
  );
}

export function Header() {
  const message = notice.value,
    unsaved = edited.value || Object.keys(draft.value.set).length > 0,
    canCopy = textIsCurrent.value && !!circuit.value?.parameters.length;
  const title = circuit.value?.name ?? baseName.value;
  useEffect(() => {
    document.title = `${title} – Fluxoid`;
  }, [title]);
  useEffect(() => {
    const timer = setTimeout(
      () => {
        notice.value = null;
      },
      message?.bad ? 20_000 : 6000,
    );
    return () => clearTimeout(timer);
  }, [message]);
  return (
    <>
      <header class="top">
        <span class="brand">Fluxoid</span>
        <h1>{title}</h1>
        <span class="file">
          {isFile.value ? title !== baseName.value && baseName.value : "example"}
          {unsaved && " • changed"}
        </span>
        {fileId.value && !isFile.value && (
          <button onClick={() => void open(fileId.value!).catch(complain)}>Back to your file</button>
        )}
        <span class={`notice ${message?.bad ? "failure" : ""}`} role="status">
          {message?.text}
        </span>
        <Gallery />
        <button disabled={!canCopy} onClick={() => void copy("command")}>
          Copy command
        </button>
        <button disabled={!canCopy} onClick={() => void copy("python")}>
          Copy Python
        </button>
        <button onClick={toggleTheme}>{dark.value ? "Light" : "Dark"}</button>
        <button class="primary" title="Ctrl+S" onClick={() => void save()}>
          {isFile.value ? "Save" : "Download circuit"}
        </button>
      </header>
      {conflict.value && (
        <div class="banner" role="alert">
          {baseName.value} has changed on disk since you opened it, and will not be saved over.
          <button onClick={downloadText}>Download my text</button>
          <button onClick={() => void revert().catch(complain)}>Load it from disk</button>
        </div>
      )}
      {storageFailed.value && (
        <div class="banner" role="alert">
          The browser is not keeping your edits, so save before you reload.
        </div>
      )}
    </>
  );
}
