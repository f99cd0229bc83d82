import type { Column } from "../api";
import { csvText } from "./csv";

/** A browser may read the contents only once the user has chosen where to save them. */
const keepContentsMs = 60_000;

export function download(name: string, contents: Blob) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), keepContentsMs);
}

export function downloadTable(name: string, table: Column[]) {
  download(`${name}.csv`, new Blob([csvText(table)], { type: "text/csv" }));
}
