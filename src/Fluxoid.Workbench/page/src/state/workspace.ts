// Opening the file or an example, and saving.
import { batch, computed, signal } from "@preact/signals";
import { asFailure, call, token, type FileContents, type Workspace } from "../api";
import { download } from "../download";
import { writeValues } from "./circuit";
import { change, draft, freshDraft, recall, remember, type Draft } from "./draft";
import { select } from "./results";

export const workspace = signal<Workspace | null>(null);
export const notice = signal<{ text: string; bad?: boolean } | null>(null);
export const complain = (error: unknown) => {
  notice.value = { text: asFailure(error).message, bad: true };
};

/** Whether the file on disk is no longer the one that the edits were made to. */
export const conflict = signal(false);

export const fileId = computed(() => (workspace.value?.path ? `file:${workspace.value.path}` : null));
export const isFile = computed(() => draft.value.id === fileId.value);
export const exampleName = computed(() => (isFile.value ? null : draft.value.id.replace("example:", "")));
export const fileName = computed(() =>
  exampleName.value === null ? (workspace.value?.file ?? "") : `${exampleName.value}.yaml`,
);
export const baseName = computed(() => fileName.value.replace(/.*[\\/]/, ""));
export const edited = computed(() => draft.value.text !== draft.value.base.text);

async function original(id: string): Promise<FileContents> {
  return id === fileId.value
    ? call<FileContents>("file")
    : { text: workspace.value?.examples.find((each) => `example:${each.name}` === id)?.text ?? "", version: "" };
}

/** Each example has a draft of its own, so looking at one can neither lose the file's edits nor be saved over it. */
export async function open(id: string) {
  const kept = id === draft.value.id ? draft.value : recall<Draft>(id);
  const base = await original(id).catch((error: unknown) => {
    if (!kept) throw error;
    complain(error);
    return kept.base;
  });
  const next = { ...freshDraft(id, base), ...kept, run: token };
  if (next.text === next.base.text || next.text === base.text) Object.assign(next, { text: base.text, base });
  const given = workspace.value;
  if (given && kept?.run !== token && id === (fileId.value ?? "example:snail")) {
    next.set = { ...next.set, ...Object.fromEntries(given.set.map((pair) => [pair.name, pair.text])) };
    next.values = [...new Set([...next.values, ...given.set.map((pair) => pair.name)])];
    next.port = given.port ?? next.port;
  }
  remember(`open:${token}`, id);
  batch(() => {
    draft.value = next;
    conflict.value = next.base.version !== base.version;
    select(0);
  });
}

export async function start() {
  workspace.value = await call<Workspace>("workspace");
  await open(recall<string>(`open:${token}`) ?? fileId.value ?? "example:snail");
}

/** Goes back to the file on disk, or the example as it came. The editor's undo brings the edits back. */
export async function revert() {
  const { id } = draft.value,
    base = await original(id);
  if (draft.value.id !== id) return;
  change({ text: base.text, base, set: {} });
  conflict.value = false;
  notice.value = { text: "Reverted. Undo in the editor brings your text back." };
}

export function downloadText() {
  writeValues();
  download(baseName.value, new Blob([draft.value.text], { type: "text/yaml" }));
}

let saving = false;

export async function save() {
  if (!isFile.value) return downloadText();
  if (saving) return;
  saving = true;
  try {
    writeValues();
    const { id, text, base, set, port } = draft.value;
    const { version } = await call<{ version: string }>("file", { text, version: base.version }, { method: "PUT" });
    if (draft.value.id === id) change({ base: { text, version } });
    const left = [...Object.keys(set), ...(port ? ["the port chosen here"] : [])];
    conflict.value = false;
    notice.value = { text: `Saved ${baseName.value}${left.length > 0 ? `, without ${left.join(", ")}` : ""}.` };
  } catch (error) {
    if (asFailure(error).status === 409) conflict.value = true;
    else complain(error);
  } finally {
    saving = false;
  }
}
