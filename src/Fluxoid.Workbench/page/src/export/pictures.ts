// Plots and drawings as files that stand alone.
import { sum } from "../numbers";
import { colour } from "../state/theme";
import { download } from "./download";

/** The strip above each plot, in CSS pixels. */
const caption = { height: 22, fontSize: 13, indent: 11, baseline: 16.5 };

/** What the style sheet sets on a drawing's parts. */
const drawingStyles = [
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
];

/** Stacks the plots inside an element into one picture, each under its caption. */
export function downloadPlots(name: string, within: Element) {
  const plots = [...within.querySelectorAll("canvas")];
  const sheet = document.createElement("canvas");
  const pen = sheet.getContext("2d");
  if (!pen || plots.length === 0) return;

  const ratio = devicePixelRatio;
  sheet.width = Math.max(...plots.map((plot) => plot.width));
  sheet.height = sum(plots.map((plot) => caption.height * ratio + plot.height));
  pen.fillStyle = colour("panel");
  pen.fillRect(0, 0, sheet.width, sheet.height);
  pen.fillStyle = colour("ink");
  pen.font = `${caption.fontSize * ratio}px system-ui, sans-serif`;

  let top = 0;
  for (const plot of plots) {
    const text = plot.closest("[role=img]")?.getAttribute("aria-label") ?? "";
    pen.fillText(text, caption.indent * ratio, top + caption.baseline * ratio);
    top += caption.height * ratio;
    pen.drawImage(plot, 0, top);
    top += plot.height;
  }
  sheet.toBlob((picture) => {
    if (picture) download(`${name}.png`, picture);
  });
}

/** A drawing with its style sheet's rules written into it. */
export function downloadDrawing(name: string, drawing: SVGSVGElement) {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const copiedParts = copy.querySelectorAll("*");
  drawing.querySelectorAll("*").forEach((part, index) => {
    const style = getComputedStyle(part);
    for (const key of drawingStyles) copiedParts[index]?.setAttribute(key, style.getPropertyValue(key));
  });
  copy.setAttribute("style", `background: ${colour("panel")}`);
  const text = new XMLSerializer().serializeToString(copy);
  download(`${name}.svg`, new Blob([text], { type: "image/svg+xml" }));
}
