import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import type { Picture, Workspace } from "../src/api";
import { example, laptop, launch, serve, settled } from "./harness";

// One server and one page serve every case, which each type a circuit of their own.
const server = await serve(example("snail"));
const browser = await launch();
const page = await browser.newPage(laptop);
const faults: string[] = [];
page.on("pageerror", (error) => faults.push(String(error.stack)));
await page.goto(server.url.href);
after(async () => {
  await browser.close();
  await server.stop();
  assert.deepEqual(faults, []);
});

const panel = page.getByRole("region", { name: "Circuit", exact: true });
const part = (name: string) => panel.locator(`[data-element="${name}"]`);
const slider = (name: string) => page.getByRole("slider", { name, exact: true });

async function show(text: string, name: string) {
  await page.getByLabel("Circuit text").fill(text);
  await panel.getByRole("img", { name: `Schematic of ${name}`, exact: true }).waitFor();
}

async function ask<T>(route: string, question?: object): Promise<T> {
  const address = new URL(`/api/${route}${server.url.search}`, server.url);
  const reply = await fetch(address, { method: question ? "POST" : "GET", body: JSON.stringify(question) });
  return JSON.parse((await reply.text()).trim().split("\n").at(-1)!) as T;
}

function ladder(name: string, stages: number, capacitance: (stage: number) => string): string {
  const stage = (k: number) =>
    `  L${k}: {type: inductor, nodes: [n${k - 1}, n${k}], L: 1 nH}\n` +
    `  C${k}: {type: capacitor, nodes: [n${k}, gnd], C: ${capacitance(k)}}\n`;
  return `name: ${name}\nelements:\n${Array.from({ length: stages }, (_, k) => stage(k + 1)).join("")}`;
}

/** Runs in the page: the texts that touch another or leave the picture, as the browser sets them. */
function crampedTexts(markup: string): string[] {
  document.body.replaceChildren(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement);
  const edge = document.querySelector("svg")!.getBoundingClientRect();
  const texts = [...document.querySelectorAll("text")].filter((text) => text.textContent);
  const others = [...texts, ...document.querySelectorAll(".symbol")];

  // A line's box has empty room above and below its letters.
  const leading = 2;
  const touch = (a: DOMRect, b: DOMRect) =>
    a.left < b.right && b.left < a.right && a.top + leading < b.bottom && b.top + leading < a.bottom;
  const cramped = texts.filter((text) => {
    const box = text.getBoundingClientRect();
    const outside = box.left < edge.left || box.right > edge.right || box.top < edge.top || box.bottom > edge.bottom;
    return outside || others.some((other) => other !== text && touch(box, other.getBoundingClientRect()));
  });
  return cramped.map((text) => text.textContent);
}

test("currents follow a slider, on a drawing that is not fetched again", async () => {
  await settled(page);
  const asked: string[] = [];
  page.on("request", (request) => asked.push(new URL(request.url()).pathname));
  const pointsDown = (name: string) =>
    part(name)
      .locator("path.flow")
      .evaluate((arrow: SVGPathElement) => {
        const tip = arrow.getPointAtLength(0).matrixTransform(arrow.getScreenCTM()!);
        const { top, bottom } = arrow.getBoundingClientRect();
        return tip.y > (top + bottom) / 2;
      });
  for (const phi of ["0.2", "0.8"]) {
    await slider("phi").fill(phi);
    await settled(page);
    const analysis = server.run("analyze", "circuit.yaml", "--set", `phi=${phi}`, "-q", "current(Js)", "--json");
    const { equilibria } = JSON.parse(analysis) as { equilibria: { quantities: Record<string, number> }[] };
    const amperes = equilibria[0]!.quantities["current(Js)"]!;
    assert.equal(await part("Js").locator(".current").textContent(), `${Math.abs(1e9 * amperes).toPrecision(3)} nA`);
    assert.deepEqual([await pointsDown("Js"), await pointsDown("Ja")], [amperes > 0, amperes < 0]);
  }
  assert.ok(asked.includes("/api/analyze") && !asked.includes("/api/schematic"));
});

test("the port, the free junction and the values are marked, in either theme and in the download", async () => {
  assert.equal(await panel.locator(".terminal").count(), 2);
  assert.match((await part("Js").locator("title").textContent())!, /top → gnd\nIc: alpha \* Ic\nfree junction$/);
  const strokeOf = (selector: string) => panel.locator(selector).evaluate((path) => getComputedStyle(path).stroke);
  const strokes = [];
  for (const theme of ["light", "dark"]) {
    await page.locator("html").evaluate((root, name) => (root.dataset.theme = name), theme);
    strokes.push(await strokeOf(".wires"), await strokeOf("path.free"));
  }
  assert.equal(new Set(strokes).size, 4);

  const [download] = await Promise.all([page.waitForEvent("download"), panel.getByText("SVG").click()]);
  assert.match(readFileSync(await download.path(), "utf8"), /^<svg.*Js.* nA</s);
});

test("a cell is drawn once with its currents, and its count follows the slider", async () => {
  await show(
    example("kerr-cat").replace("count: 2", "count: N").replace("parameters:", "$&\n  N: 2"),
    "Kerr-cat qubit",
  );
  await part("array[1].Js").locator("path.flow").waitFor();
  await slider("N").fill("3");
  await panel.getByText("array ×3").waitFor();
  assert.equal(await part("array[1].Js").locator("path.free").count(), 1);
});

test("a long ladder is all in view, and an even one is one stage", async () => {
  await show(
    ladder("uneven", 12, (stage) => `${stage} fF`),
    "uneven",
  );
  const room = (await panel.locator(".drawing").boundingBox())!;
  const drawn = (await panel.locator(".ink").boundingBox())!;
  assert.equal(await panel.locator("[data-element]").count(), 24);
  assert.ok(drawn.x >= room.x && drawn.x + drawn.width <= room.x + room.width);
  assert.ok(drawn.y >= room.y && drawn.y + drawn.height <= room.y + room.height);

  await show(
    ladder("even", 200, () => "40 fF"),
    "even",
  );
  assert.equal(await panel.locator("[data-element]").count(), 2);
  assert.equal(await panel.getByText("×200").count(), 1);
});

test("a law of the user's own is labelled", async () => {
  await show(example("diode"), "Josephson diode");
  assert.match((await part("D").locator(".value").textContent())!, /^U = −E1·cos\(x\).*…$/);
});

test("a circuit that is too large to draw says so", async () => {
  await page.getByLabel("Circuit text").fill(ladder("vast", 501, (stage) => `${stage} fF`));
  await panel.getByText("too large to draw").waitFor();
  assert.equal(await panel.getByRole("img", { name: "Schematic of" }).count(), 0);
});

test("in every example, the browser finds room for each text", async () => {
  const { examples } = await ask<Workspace>("workspace");
  assert.ok(examples.length > 0);
  await page.goto("about:blank");
  for (const { name, text } of examples) {
    const { svg } = await ask<Picture>("schematic", { text });
    assert.deepEqual(await page.evaluate(crampedTexts, svg), [], name);
  }
});
