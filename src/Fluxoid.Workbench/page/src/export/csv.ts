// The command's own CSV form.
import type { Column } from "../api";

const byteOrderMark = "\uFEFF";

function heading({ name, unit }: Column): string {
  const label = unit ? `${name} [${unit}]` : name;

  // An apostrophe stops a spreadsheet from running a heading as a formula.
  const inert = /^\s*[=+\-@]/.test(label) ? `'${label}` : label;
  return /[,;"\n\r\t]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvText(table: Column[]): string {
  const header = table.map(heading).join(",");
  const rows = (table[0]?.values ?? []).map((_, row) => table.map((each) => each.values[row] ?? "nan").join(","));
  const text = [header, ...rows].map((line) => `${line}\n`).join("");

  // Excel reads UTF-8 only after a byte-order mark. Scripts trip over one, so plain ASCII goes without.
  return /\P{ASCII}/u.test(header) ? byteOrderMark + text : text;
}
