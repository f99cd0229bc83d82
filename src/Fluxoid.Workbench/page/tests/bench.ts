// From a slider's input event, on a page at rest, to the end of the frame that shows every sweep plot's new curve.
import type { Figure } from "../src/plots/figure";
import { example, laptop, launch, serve, settled } from "./harness";

const targetMs = 50;
const warmUps = 10;
const moves = 100;

/** Runs in the page, so it can use nothing else in this file. */
function timeMove(slider: HTMLInputElement, value: string): Promise<number> {
  return new Promise((resolve) => {
    const waiting = new Set<EventTarget | null>(document.querySelectorAll(".sweep .plot"));
    const start = performance.now();
    const onPlotted = (event: Event) => {
      const stale = (event.target as Element).closest(".stale");
      const whole = (event as CustomEvent<Figure>).detail.lines.at(-1)?.y.length === 1001;
      if (stale || !whole) return;
      waiting.delete(event.target);
      if (waiting.size > 0) return;
      removeEventListener("plotted", onPlotted);
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    };
    addEventListener("plotted", onPlotted);
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

const server = await serve(example("snail"));
const browser = await launch();
try {
  const page = await browser.newPage(laptop);
  await page.goto(server.url.href);
  await settled(page);
  const times: number[] = [];

  // Moving alpha needs a whole new sweep; moving the flux would only move a marker.
  for (let move = 0; move < warmUps + moves; move++) {
    const alpha = (0.11 + 0.001 * move).toFixed(3);
    times.push(await page.getByRole("slider", { name: "alpha" }).evaluate(timeMove, alpha));
    await settled(page);
  }
  const sorted = times.slice(warmUps).sort((a, b) => a - b);
  const median = sorted[moves / 2]!;
  console.log(
    `slider to redrawn plots, SNAIL at 1001 points, ${moves} moves: ` +
      `median ${median.toFixed(1)} ms, 95th percentile ${sorted[0.95 * moves]!.toFixed(1)} ms; ` +
      `the target of ${targetMs} ms is ${median < targetMs ? "met" : "missed"}`,
  );
  process.exitCode = median < targetMs ? 0 : 1;
} finally {
  await browser.close();
  await server.stop();
}
