// Times a slider's move to the redrawn plots, and the opening of a slow circuit to its first curve.
import type { Page } from "playwright-core";
import type { Figure } from "../src/plots/figure";
import { example, laptop, launch, reference, serve, settled } from "./harness";

const warmUps = 10;
const moves = 100;
const openings = 5;

/**
 * From the input event, on a page at rest, to the end of the frame that shows every sweep plot's whole new curve.
 * It runs in the page, so it can use nothing else in this file.
 */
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

const browser = await launch();

async function onPage<T>(text: string, action: (page: Page, address: string) => Promise<T>): Promise<T> {
  const server = await serve(text);
  const page = await browser.newPage(laptop);
  try {
    return await action(page, server.url.href);
  } finally {
    await page.close();
    await server.stop();
  }
}

/** The slider must not be the swept one, which would only move a marker. */
function timeMoves(text: string, name: string, valueAt: (move: number) => number): Promise<number[]> {
  return onPage(text, async (page, address) => {
    await page.goto(address);
    await settled(page);
    const times: number[] = [];
    for (let move = 0; move < warmUps + moves; move++) {
      times.push(await page.getByRole("slider", { name }).evaluate(timeMove, valueAt(move).toFixed(3)));
      await settled(page);
    }
    return times.slice(warmUps);
  });
}

/** From the request for the page, on a new server, to the first curve of the sweep. */
function timeOpening(text: string): Promise<number> {
  return onPage(text, async (page, address) => {
    await page.addInitScript(() =>
      addEventListener("plotted", (event) => {
        if ((event.target as Element).closest(".sweep")) performance.mark("curve");
      }),
    );
    await page.goto(address);
    const time = await page.waitForFunction(() => performance.getEntriesByName("curve")[0]?.startTime);
    return (await time.jsonValue())!;
  });
}

function report(what: string, times: number[], targetMs: number) {
  const sorted = [...times].sort((a, b) => a - b);
  const at = (share: number) => sorted[Math.floor(share * sorted.length)]!;
  const isMet = at(0.5) < targetMs;
  console.log(
    `${what}, ${times.length} times: median ${at(0.5).toFixed(1)} ms, 95th percentile ${at(0.95).toFixed(1)} ms; ` +
      `the target of ${targetMs} ms is ${isMet ? "met" : "missed"}`,
  );
  if (!isMet) process.exitCode = 1;
}

try {
  const ofSnail = await timeMoves(example("snail"), "alpha", (move) => 0.11 + 0.001 * move);
  report("slider to redrawn plots, SNAIL at 1001 points", ofSnail, 50);

  const ofAmplifier = await timeMoves(reference("jpa"), "power", (move) => -121.1 - 0.1 * (move % 30));
  report("slider to redrawn gain and efficiency, one-junction amplifier at 1001 points", ofAmplifier, 100);

  const ofGrid: number[] = [];
  for (let opening = 0; opening < openings; opening++) ofGrid.push(await timeOpening(reference("grid-3x3")));
  report("opening to first curve, 3 × 3 grid", ofGrid, 1000);
} finally {
  await browser.close();
}
