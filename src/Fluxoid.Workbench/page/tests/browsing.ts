// Drives the page in a browser, for the tests.
import assert from "node:assert/strict";
import { after, type TestContext } from "node:test";
import type { Page } from "playwright-core";
import type { Figure } from "../src/plots/figure";
import { example, laptop, launch, serve, settled } from "./harness";

export type Drawn = Element & { figure?: Figure };

/** Only turns a hang into a failure: other tests may be running beside these. */
const longestWaitMs = 120_000;

const browser = await launch();
export const snail = example("snail");
after(() => browser.close());

/** Opens the page. The test fails if it throws, or asks anything of another server. */
export async function open(t: TestContext, contents: string | Buffer | null = snail, ...flags: string[]) {
  const server = await serve(contents, ...flags);
  const page = await browser.newPage({ ...laptop, permissions: ["clipboard-read", "clipboard-write"] });
  page.setDefaultTimeout(longestWaitMs);
  const faults: string[] = [];
  t.after(async () => {
    await page.close();
    await server.stop();
    assert.deepEqual(faults, []);
  });
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== server.url.origin) faults.push(request.url());
  });
  await page.addInitScript(() =>
    addEventListener("plotted", (event) => {
      (event.target as Drawn).figure = (event as CustomEvent<Figure>).detail;
    }),
  );
  await page.goto(server.url.href);
  return { server, page };
}

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const slider = (page: Page, name: string) => page.getByRole("slider", { name, exact: true });
export const editor = (page: Page) => page.getByLabel("Circuit text");

export async function enter(page: Page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

/** What was last painted in the plot with this caption. */
export async function drawn(page: Page, caption: string) {
  await settled(page);
  return page.getByRole("img", { name: caption }).evaluate((plot) => (plot as Drawn).figure!);
}

export function assertClose(actual: readonly (number | null)[], expected: number[]) {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, i) =>
    assert.ok(Math.abs(actual[i]! - value) <= 1e-9 * (1 + Math.abs(value)), `${actual[i]} is not ${value}, at ${i}`),
  );
}
