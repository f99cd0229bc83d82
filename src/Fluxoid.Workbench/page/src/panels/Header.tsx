import { useEffect } from "preact/hooks";
import { circuit } from "../state/circuit";
import { edited, moved } from "../state/draft";
import { complain, notice } from "../state/notice";
import { storageFailed } from "../state/storage";
import { dark, toggleTheme } from "../state/theme";
import { baseName, conflict, downloadText, fileId, isFile, open, revert, save } from "../state/workspace";
import { CopyButtons } from "./CopyButtons";
import { Gallery } from "./Gallery";

/** How long a notice stays. Bad news is longer, and must not be missed. */
const noticeMs = { good: 6000, bad: 20_000 };

function Notice() {
  const message = notice.value;
  useEffect(() => {
    const clear = () => {
      notice.value = null;
    };
    const timer = setTimeout(clear, message?.bad ? noticeMs.bad : noticeMs.good);
    return () => clearTimeout(timer);
  }, [message]);
  return (
    <span class={`notice ${message?.bad ? "failure" : ""}`} role="status">
      {message?.text}
    </span>
  );
}

/** Where the circuit came from, unless the title already says so, and whether it has been changed since. */
function Origin({ title }: { title: string }) {
  const file = title === baseName.value ? "" : baseName.value;
  const unsaved = edited.value || moved.value.length > 0;
  return (
    <span class="file">
      {isFile.value ? file : "example"}
      {unsaved && " • changed"}
    </span>
  );
}

function Banners() {
  return (
    <>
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

export function Header() {
  const title = circuit.value?.name ?? baseName.value;
  const file = fileId.value;
  useEffect(() => {
    document.title = `${title} – Fluxoid`;
  }, [title]);
  return (
    <>
      <header class="top">
        <span class="brand">Fluxoid</span>
        <h1>{title}</h1>
        <Origin title={title} />
        {file && !isFile.value && <button onClick={() => void open(file).catch(complain)}>Back to your file</button>}
        <Notice />
        <Gallery />
        <CopyButtons />
        <button onClick={toggleTheme}>{dark.value ? "Light" : "Dark"}</button>
        <button class="primary" title="Ctrl+S" onClick={() => void save()}>
          {isFile.value ? "Save" : "Download circuit"}
        </button>
      </header>
      <Banners />
    </>
  );
}
