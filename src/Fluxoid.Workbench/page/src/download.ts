import type { Column } from "./api";

export function download(name: string, contents: Blob) {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The command's own CSV form. An apostrophe stops a spreadsheet from running a heading as a formula. */
export function downloadTable(name: string, table: Column[]) {
  const cell = (text: string) => (/[,;"\n\r\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const header = table.map((each) =>
    cell((each.unit ? `${each.name} [${each.unit}]` : each.name).replace(/^(?=\s*[=+\-@])/, "'")),
  );
  const rows = (table[0]?.values ?? []).map((_, row) => table.map((each) => each.values[row] ?? "nan"));
  download(
    `${name}.csv`,
    new Blob([[header, ...rows].map((row) => row.join(",") + "\n").join("")], { type: "text/csv" }),
  );
}

/** Stacks the plots inside an element into one picture, each under its caption. */
export function downloadPlots(name: string, within: Element, colour: (name: string) => string) {
  const canvases = [...within.querySelectorAll("canvas")],
    caption = 22 * devicePixelRatio,
    sheet = document.createElement("canvas"),
    pen = sheet.getContext("2d");
  if (!pen || canvases.length === 0) return;
  sheet.width = Math.max(...canvases.map((canvas) => canvas.width));
  sheet.height = canvases.reduce((height, canvas) => height + caption + canvas.height, 0);
  pen.fillStyle = colour("panel");
  pen.fillRect(0, 0, sheet.width, sheet.height);
  pen.fillStyle = colour("ink");
  pen.font = `${13 * devicePixelRatio}px system-ui, sans-serif`;
  let top = 0;
  for (const canvas of canvases) {
    pen.fillText(canvas.closest("[role=img]")?.getAttribute("aria-label") ?? "", 0.5 * caption, top + 0.75 * caption);
    pen.drawImage(canvas, 0, (top += caption));
    top += canvas.height;
  }
  sheet.toBlob((picture) => {
    if (picture) download(`${name}.png`, picture);
  });
}

/** A drawing with its style sheet's rules written into it, so that it stands alone. */
export function downloadDrawing(name: string, drawing: SVGSVGElement, background: string) {
  const copy = drawing.cloneNode(true) as SVGSVGElement,
    copies = copy.querySelectorAll("*");
  drawing.querySelectorAll("*").forEach((part, index) => {
    const style = getComputedStyle(part);
    for (const key of [
      "fill",
      "stroke",
      "stroke-width",
      "stroke-linecap",
      "stroke-linejoin",
      "stroke-dasharray",
      "paint-order",
      "font-family",
      "font-size",
      "font-weight",
    ]) {
      copies[index]?.setAttribute(key, style.getPropertyValue(key));
    }
  });
  copy.setAttribute("style", `background: ${background}`);
  download(`${name}.svg`, new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" }));
}
