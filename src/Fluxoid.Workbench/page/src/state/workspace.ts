// Opening the file or an example, and saving.
import { batch, computed, signal } from "@preact/signals";
import type { FileContents, Workspace } from "../api";
import { asFailure, call, Status, token } from "../client";
import { download } from "../export/download";
import { change, draft, freshDraft, type Draft } from "./draft";
import { complain, notice } from "./notice";
import { select } from "./selection";
import { writeValues } from "./sliders";
import { recall, remember } from "./storage";
import { signalName } from "./view";

/** How often the file is looked at, while the page is in view. */
const watchMs = 1000;

export const workspace = signal<Workspace | null>(null);

/** Whether the file on disk is no longer the one that the edits were made to. */
export const conflict = signal(false);

export const exampleId = (name: string) => `example:${name}`;
export const fileId = computed(() => (workspace.value?.path ? `file:${workspace.value.path}` : null));
export const isFile = computed(() => draft.value.id === fileId.value);
export const exampleName = computed(() => (isFile.value ? null : draft.value.id.replace(exampleId(""), "")));
export const fileName = computed(() =>
  exampleName.value === null ? (workspace.value?.file ?? "") : `${exampleName.value}.yaml`,
);
export const baseName = computed(() => fileName.value.replace(/.*[\\/]/, ""));

/** The name, without an extension, under which a part of the page is downloaded. */
export const exportName = (part: string) => `${baseName.value.replace(/\.\w+$/, "")}-${part}`;

/** The draft that opens first, and that the command's --set and --port are meant for. */
const startingId = computed(() => fileId.value ?? exampleId("snail"));

/** The key under which this run of the server remembers which draft is open. */
const openKey = `open:${token}`;

async function original(id: string): Promise<FileContents> {
  if (id === fileId.value) return call<FileContents>("file");
  const example = workspace.value?.examples.find((each) => exampleId(each.name) === id);
  return { text: example?.text ?? "", version: "" };
}

/** A draft carries on from its original as it now is, unless it holds edits that the original lacks. */
function rebased(kept: Draft, base: FileContents): Draft {
  const hasOwnEdits = kept.text !== kept.base.text && kept.text !== base.text;
  return hasOwnEdits ? kept : { ...kept, text: base.text, base };
}

function withCommandLine(kept: Draft, { set, port }: Workspace): Draft {
  return {
    ...kept,
    set: { ...kept.set, ...Object.fromEntries(set.map((pair) => [pair.name, pair.text])) },
    values: [...new Set([...kept.values, ...set.map((pair) => pair.name)])],
    port: port ?? kept.port,
  };
}

/** Each example has a draft of its own, so looking at one can neither lose the file's edits nor be saved over it. */
export async function open(id: string) {
  const kept = id === draft.value.id ? draft.value : recall<Draft>(id);
  const base = await original(id).catch((error: unknown) => {
    if (!kept) throw error;
    complain(error);
    return kept.base;
  });

  let next = rebased({ ...freshDraft(id, base), ...kept, run: token }, base);
  const newToThisRun = kept?.run !== token;
  if (workspace.value && newToThisRun && id === startingId.value) next = withCommandLine(next, workspace.value);

  remember(openKey, id);
  batch(() => {
    draft.value = next;
    conflict.value = next.base.version !== base.version;
    select(0);
  });
}

export async function start() {
  workspace.value = await call<Workspace>("workspace");
  await open(recall<string>(openKey) ?? startingId.value);
  if (fileId.value) setTimeout(() => void watchFile(), watchMs);
}

/** Takes up a file that another program has changed, unless that would lose an edit. */
function takeFromDisk(base: FileContents) {
  const next = rebased(draft.value, base);
  conflict.value = next.base.version !== base.version;
  if (conflict.value || base.version === draft.value.base.version) return;
  draft.value = next;
  notice.value = { text: `${baseName.value} changed on disk, and was read again.` };
}

async function watchFile() {
  const { base } = draft.value;
  if (isFile.value && !document.hidden && !saving) {
    // An editor may have the file half written, or gone for a moment.
    const onDisk = await call<FileContents>("file").catch(() => null);
    if (onDisk?.text && !saving && draft.value.base === base) takeFromDisk(onDisk);
  }
  setTimeout(() => void watchFile(), watchMs);
}

/** Goes back to the file on disk, or the example as it came. The editor's undo brings the edits back. */
export async function revert() {
  const { id } = draft.value;
  const base = await original(id);
  if (draft.value.id !== id) return;
  change({ text: base.text, base, set: {} });
  conflict.value = false;
  notice.value = { text: "Reverted. Undo in the editor brings your text back." };
}

export function downloadText() {
  writeValues();
  download(baseName.value, new Blob([draft.value.text], { type: "text/yaml" }));
}

async function writeFile() {
  writeValues();
  const { id, text, base, set, port } = draft.value;
  const { version } = await call<{ version: string }>("file", { text, version: base.version }, { method: "PUT" });
  if (draft.value.id === id) change({ base: { text, version } });
  conflict.value = false;

  const leftOut = Object.keys(set).filter((name) => name !== signalName.value);
  if (port) leftOut.push("the port chosen here");
  const caveat = leftOut.length > 0 ? `, without ${leftOut.join(", ")}` : "";
  notice.value = { text: `Saved ${baseName.value}${caveat}.` };
}

let saving = false;

export async function save() {
  if (!isFile.value) return downloadText();
  if (saving) return;
  saving = true;
  try {
    await writeFile();
  } catch (error) {
    if (asFailure(error).status === Status.conflict) conflict.value = true;
    else complain(error);
  } finally {
    saving = false;
  }
}
