import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import type { Description, Question } from "../src/api";
import { assertClose, button, drawn, editor, enter, open, slider, snail } from "./browsing";
import { command, example, settled, type Server } from "./harness";

async function save(page: Page) {
  await page.keyboard.press("Control+s");
  await page.getByText("Saved circuit.yaml").waitFor();
}

const librarySweep = (server: Server, ...flags: string[]) =>
  (
    JSON.parse(server.run("sweep", "circuit.yaml", "--over", "phi=0:1:1001", "--format", "json", ...flags)) as {
      rows: number[][];
    }
  ).rows;

async function assertPlotsFrequency(page: Page, server: Server, ...flags: string[]) {
  const ground = (await drawn(page, "f (GHz) against phi")).lines.at(-1)!;
  const rows = librarySweep(server, "-q", "f", ...flags);
  assertClose(
    ground.x,
    rows.map((row) => row[0]!),
  );
  assertClose(
    ground.y,
    rows.map((row) => row[1]!),
  );
}

test("a slider, moved by keyboard, replots the library's numbers", async (t) => {
  const { page, server } = await open(t);
  await assertPlotsFrequency(page, server);
  await slider(page, "alpha").fill("0.25");
  await slider(page, "alpha").press("ArrowRight");
  await assertPlotsFrequency(page, server, "--set", "alpha=0.251");
  assertClose(
    (await drawn(page, "g3 (MHz)")).lines.at(-1)!.y,
    librarySweep(server, "-q", "g3", "--set", "alpha=0.251").map((row) => 1000 * row[1]!),
  );
});

test("a pump's power slides in dBm, plots the gain, and is saved with its drive", async (t) => {
  const pumped = `parameters: {power: -130 dBm}
elements:
  P: {type: feed, nodes: [in, gnd]}
  Cc: {type: capacitor, nodes: [in, top], C: 100 fF}
  J: {type: junction, nodes: [top, gnd], LJ: 1 nH, C: 1 pF}
drives:
  pump: {frequency: 4.78 GHz, feed: P, power: power}
`;
  const gain = "gain(P, P, 4.781 GHz)";
  const { page, server } = await open(t, pumped);
  await button(page, "Plot against power").click();
  await page.getByLabel("Quantities of this plot").first().fill(gain);
  await page.keyboard.press("Enter");
  const { x, y } = (await drawn(page, `${gain} (dB) against power`)).lines.at(-1)!;
  const flags = ["--over", `power=-140:-120:${x.length}`, "-q", gain, "--format", "json"];
  const { rows } = JSON.parse(server.run("sweep", "circuit.yaml", ...flags)) as { rows: number[][] };
  rows.forEach(([power, value], i) => assert.ok(Math.abs(x[i]! - power!) + Math.abs(y[i]! - value!) < 1e-3));
  await slider(page, "power").fill("-125");
  await settled(page);
  await save(page);
  assert.equal(readFileSync(server.file, "utf8"), pumped.replace("-130", "-125"));
});

test("an edit replots, and wins over its slider", async (t) => {
  const { page, server } = await open(t);
  await slider(page, "C").fill("2");
  await editor(page).fill(snail.replace("1 pF", "400 fF"));
  await assertPlotsFrequency(page, server, "--set", "C=400fF");
});

test("a box converts units and refuses the wrong kind", async (t) => {
  const { page, server } = await open(t);
  await enter(page, "Ic value", "900 nA");
  await button(page, "Reset Ic").waitFor();
  assert.equal(await page.getByLabel("Ic value").inputValue(), "0.9 uA");
  await enter(page, "Ic value", "3 pF");
  await page.getByRole("region", { name: "Parameters" }).getByRole("alert").waitFor();
  await assertPlotsFrequency(page, server, "--set", "Ic=0.9");
});

test("--set and --port start the page", async (t) => {
  const flags = ["--set", "Js.Ic=300nA", "--port", "gnd,top"];
  const { page, server } = await open(t, snail, ...flags);
  assertClose(
    (await drawn(page, "g3 (MHz)")).lines.at(-1)!.y,
    librarySweep(server, "-q", "g3", ...flags).map((row) => 1000 * row[1]!),
  );
});

test("an error is marked in place, dims the plots, and can be mended", async (t) => {
  const { page, server } = await open(t);
  await settled(page);
  await editor(page).fill(snail.replace("C: C}", "C: Cx}"));
  await page.getByRole("button", { name: /^Line \d+: .*Cx/ }).waitFor();
  assert.match(await page.locator(".cm-line:has(.cm-lintRange-error)").innerText(), /C: Cx/);
  assert.equal(await page.locator(".sweep .result:not(.stale)").count(), 0);
  await editor(page).fill(snail.replace("C: C}", "C: 2 * C}"));
  await assertPlotsFrequency(page, server, "--set", "C=2");
  assert.equal(await page.locator(".cm-lintRange-error, .stale").count(), 0);
});

test("saving writes the sliders' values and keeps comments, encoding and line ends", async (t) => {
  const encode = (text: string) => Buffer.from("\uFEFF" + text.replaceAll("\n", "\r\n"), "utf16le");
  const { page, server } = await open(t, encode(snail));
  await slider(page, "alpha").fill("0.2");
  await slider(page, "Ic").fill("1.5");
  await save(page);
  assert.deepEqual(
    readFileSync(server.file),
    encode(snail.replace("alpha: 0.1", "alpha: 0.2").replace("2 uA", "1.5 uA")),
  );
  await assertPlotsFrequency(page, server);
});

test("a file with errors opens, and saves as it is", async (t) => {
  const { page, server } = await open(t, "# unfinished\nelements: [");
  await page.locator("button.error").waitFor();
  await editor(page).press("Control+End");
  await page.keyboard.type("J");
  await save(page);
  assert.equal(readFileSync(server.file, "utf8"), "# unfinished\nelements: [J");
});

test("a scqubits file, which has no port, plots, takes a port and saves in its own format", async (t) => {
  const text = "# fluxonium\nbranches:\n- [JJ, 0, 1, EJ=5, 1]  # small\n- [L, 0, 1, 4]\n";
  const { page, server } = await open(t, text);
  await drawn(page, "level(4) (GHz) against Phi1");
  await page.getByText("need a port").waitFor();
  await page.getByLabel("Port's first node").selectOption("1");
  await drawn(page, "potential (GHz)");
  await slider(page, "EJ").fill("3");
  await slider(page, "Phi1").fill("0.3");
  await save(page);
  await page.getByText("without Phi1").waitFor();
  assert.equal(readFileSync(server.file, "utf8"), text.replace("EJ=5", "EJ=3 GHz"));
});

test("a reload loses no edit, and no edit is saved over a changed file", async (t) => {
  const { page, server } = await open(t);
  const theirs = `${snail}# theirs\n`;
  await editor(page).fill(`# mine\n${snail}`);
  await slider(page, "alpha").fill("0.2");
  writeFileSync(server.file, theirs);
  await page.reload();
  await assertPlotsFrequency(page, server, "--set", "alpha=0.2");
  assert.match(await editor(page).innerText(), /^# mine/);
  const [refusal] = await Promise.all([
    page.waitForResponse((reply) => reply.request().method() === "PUT"),
    button(page, "Save").click(),
  ]);
  assert.equal(refusal.status(), 409);
  assert.equal(readFileSync(server.file, "utf8"), theirs);
  await button(page, "Load it from disk").click();
  await page.getByText("Reverted").waitFor();
  await save(page);
  assert.equal(readFileSync(server.file, "utf8"), theirs);
});

test("every minimum is a branch, and the selected one's current is on the schematic", async (t) => {
  const { page, server } = await open(t, example("rf-squid"));
  const figure = await drawn(page, "energy (GHz)");
  const rows = librarySweep(server, "-q", "energy", "--state", "all");
  const rising = (values: readonly (number | null)[]) => values.filter((value) => value !== null).sort((a, b) => a - b);
  const second = rows.filter((row) => row[3] === 1).map((row) => row[0]!);
  assertClose(rising(figure.lines[0]!.y), rising(rows.map((row) => row[1]!)));
  assert.deepEqual(figure.bands, [[second[0], second.at(-1)]]);
  const { equilibria } = JSON.parse(server.run("analyze", "circuit.yaml", "-q", "current(J)", "--json")) as {
    equilibria: { quantities: Record<string, number> }[];
  };
  await page.getByRole("radio", { name: "minimum" }).check();
  const amperes = Math.abs(equilibria[1]!.quantities["current(J)"]!);
  assert.equal(
    parseFloat((await page.locator("[data-element=J] tspan.flow").textContent()) ?? ""),
    Number((amperes * (amperes < 1e-6 ? 1e9 : 1e6)).toPrecision(3)),
  );
  assert.equal(await page.locator("[data-element=J] path.free").count(), 1);
  assert.deepEqual((await drawn(page, "potential (GHz)")).dots?.map((dot) => dot.hollow).sort(), [false, true]);
});

test("Kerr-free points and sweet spots are marked, and the cursor reads values", async (t) => {
  const { page, server } = await open(t);
  const { solutions } = JSON.parse(
    server.run("find", "circuit.yaml", "--where", "kerr = 0", "--over", "phi=0:1", "--json"),
  ) as { solutions: { parameters: { phi: number } }[] };
  await page.locator(".key.kerr-free button").first().waitFor();
  await page.locator(".key.sweet").getByRole("button", { name: "0.5" }).waitFor();
  assertClose(
    (await drawn(page, "kerr (MHz)")).dots!.filter((dot) => dot.shape).map((dot) => dot.x),
    solutions.map((each) => each.parameters.phi),
  );
  await page
    .locator(".sweep .u-over")
    .last()
    .hover({ position: { x: 100, y: 20 } });
  const phi = Number((await page.locator(".position").innerText()).split("= ")[1]);
  const f = librarySweep(server, "-q", "f").find((row) => row[0] === phi)![1]!;
  assert.ok(phi < 0.3);
  assert.equal(await page.locator(".sweep .readout").first().innerText(), `${Number(f.toPrecision(5))} GHz`);
});

test("the quantum levels come on request", async (t) => {
  const { page, server } = await open(t, example("kerr-cat"));
  await button(page, "Show the quantum levels").click();
  const { levels } = JSON.parse(server.run("spectrum", "circuit.yaml", "--levels", "5", "--json")) as {
    levels: number[];
  };
  assertClose(
    (await drawn(page, "wavefunctions")).lines.slice(1).map((line) => line.fillTo!),
    levels,
  );
});

test("the expansion stands beside the port's own levels, once they are among those found", async (t) => {
  // The resonator, at 2.05 GHz, has levels 1 and 2. The transmon's are 3 and 9.
  const pair = `
parameters: {EJ: 20 GHz}
port: [a, b]
elements:
  J: {type: junction, nodes: [a, b], EJ: EJ, EC: 0.2 GHz}
  L: {type: inductor, nodes: [r, b], L: 6 nH}
  C: {type: capacitor, nodes: [r, b], C: 1 pF}
`;
  const { page } = await open(t, pair);
  await page.getByLabel("Number of levels").selectOption("3");
  await page.getByText("The port's levels are not among those found").waitFor();
  await page.getByLabel("Number of levels").selectOption("20");
  await page.getByText("not among those found").waitFor({ state: "detached" });
  const [exact, expansion] = await page.locator(".levels .summary").allInnerTexts();
  assert.match(exact!, /port \(parts\): f₀₁ 5\.449\d? GHz f₁₂ − f₀₁ −21\d\.\d MHz/);
  assert.match(expansion!, /expansion: f 5\.6569 GHz kerr −200 MHz/);
});

test("a likely mistake in the circuit is told under its schematic", async (t) => {
  const { page } = await open(t, snail, "--set", "Ic=2A");
  const warnings = page.locator(".schematic").getByLabel("Warnings");
  assert.match(await warnings.innerText(), /Ja/);
  await enter(page, "Ic value", "2 uA");
  await warnings.waitFor({ state: "detached" });
});

test("a request that has no answer yet is marked, and cancelled by the next", async (t) => {
  const { page, server } = await open(t);
  await settled(page);
  await page.route(/api\/sweep/, async (route) => {
    if (!route.request().postData()?.includes('"alpha":"0.2"')) await route.continue();
  });
  await Promise.all([page.waitForRequest(/api\/sweep/), slider(page, "alpha").fill("0.2")]);
  assert.equal(await page.locator(".sweep .result:not(.stale)").count(), 0);
  await Promise.all([
    page.waitForEvent("requestfailed", (request) => request.url().includes("api/sweep")),
    slider(page, "alpha").fill("0.3"),
  ]);
  await assertPlotsFrequency(page, server, "--set", "alpha=0.3");
});

test("a slow request shows progress", async (t) => {
  const { page } = await open(t, example("zero-pi"));
  await page.getByLabel("Quantities of this plot").last().fill("level(9)");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: /^Remove the plot of level\(1\)/ }).click();
  await page.getByRole("region", { name: "Sweep" }).getByRole("progressbar").waitFor();
  await button(page, "Remove the plot of level(9)").click();
  await page.getByRole("region", { name: "Sweep" }).getByRole("progressbar").waitFor({ state: "detached" });
});

test("the downloads and the copied command hold what is plotted", async (t) => {
  const { page, server } = await open(t);
  const fetched = async (region: string, name: string) => {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("region", { name: region, exact: true }).getByRole("button", { name }).click(),
    ]);
    return readFileSync(await download.path(), "latin1");
  };
  const copied = async (name: string, notice: string) => {
    await button(page, name).click();
    await page.getByText(notice).waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  await slider(page, "alpha").fill("0.2");
  await enter(page, "Add a plot", "d(f, phi)");
  const ours = (await fetched("Sweep", "CSV")).trim().split("\n");
  const theirs = execFileSync(
    "sh",
    ["-c", (await copied("Copy command", "Copied the command")).replace("fluxoid", '"$0"'), command],
    { cwd: server.folder, encoding: "utf8" },
  )
    .trim()
    .split("\n");
  assert.equal(ours[0], `${theirs[0]},minima`);
  assertClose(
    ours.slice(1).flatMap((line) => line.split(",").slice(0, -1).map(Number)),
    theirs.slice(1).flatMap((line) => line.split(",").map(Number)),
  );
  assert.match(
    await copied("Copy Python", "Copied the Python"),
    /load\("circuit.yaml"\)\.replace\(alpha=0\.2\)\n.*"d\(f, phi\)"\], phi=numpy\.linspace\(0, 1, 1001\)\)/,
  );
  assert.match(await fetched("Sweep", "PNG"), /^\x89PNG/);
  assert.match(await fetched("Circuit", "SVG"), /^<svg.*Js/s);
});

test("names from a circuit stay text", async (t) => {
  const name = "<i id=marked>x</i>";
  const { page } = await open(
    t,
    snail.replace("SNAIL", `"${name}"`).replaceAll("top", `"${name}"`).replace("Js:", `"${name}":`),
  );
  await settled(page);
  assert.equal(await page.getByRole("heading", { level: 1 }).innerText(), name);
  assert.equal(await page.locator("#marked").count(), 0);
});

test("the examples are drawn whole, and leave the file's edits alone", async (t) => {
  const { page } = await open(t);
  await editor(page).fill(`# mine\n${snail}`);
  for (const [title, names] of [
    ["SNAIL amplifier", "C L array[1].Ja array[1].Js"],
    ["Josephson ring modulator", "Ce Cn Cs Cw J1 J2 J3 J4 L1 L2 L3 L4"],
  ] as const) {
    await button(page, "Examples").click();
    await page.getByRole("dialog").getByText(title, { exact: true }).click();
    await page.getByRole("heading", { name: title }).waitFor();
    await page.getByRole("img", { name: `Schematic of ${title}`, exact: true }).waitFor();
    assert.equal(
      await page.locator("[data-element]").evaluateAll((parts) =>
        parts
          .map((part) => part.dataset.element)
          .sort()
          .join(" "),
      ),
      names,
    );
  }
  await button(page, "Back to your file").click();
  await page.getByText("# mine").waitFor();
});

/** Changes the server's answers on a route, and loads the page again to get them. */
async function alterAnswers<T>(page: Page, path: RegExp, alter: (answer: T, question: Question, route: string) => T) {
  await page.route(path, async (route) => {
    const request = route.request();
    const reply = await fetch(request.url(), { method: "POST", body: request.postData() }).catch(() => null);
    if (!reply) return route.abort();
    const answer = JSON.parse((await reply.text()).trim().split("\n").at(-1)!) as T;
    const altered = alter(answer, request.postDataJSON() as Question, new URL(request.url()).pathname);
    await route.fulfill({ body: `${JSON.stringify(altered)}\n` });
  });
  await page.reload();
}

/** The share of an element that is on screen once it is scrolled to, after all clipping. */
function visibleShare(element: Element): Promise<number> {
  element.scrollIntoView({ block: "center" });
  return new Promise((resolve) =>
    new IntersectionObserver(([entry]) => resolve(entry!.intersectionRatio)).observe(element),
  );
}

test("every request's warnings are shown, and each can be read whole", async (t) => {
  const { page } = await open(t, example("fluxonium"));
  await enter(page, "Add a plot", "kerr");
  const long = "may be off by a third at these points, so ask for the levels instead; ".repeat(4).trim();
  await alterAnswers<object>(page, /api\/(circuit|sweep|find|analyze|curve|spectrum)/, (answer, question, route) => {
    const kind = question.where?.replace(/\W.*/, "") ?? (question.groundOnly ? "levels" : "state");
    return { ...answer, warnings: ["first", "second"].map((order) => `${order} of ${route} ${kind} ${long}`) };
  });

  const expected = {
    Circuit: ["circuit state"],
    Sweep: ["sweep state", "sweep levels", "find kerr", "find d"],
    "At the port": ["curve state"],
    Equilibria: ["analyze state"],
    Levels: ["spectrum state"],
  };
  for (const [name, requests] of Object.entries(expected)) {
    const panel = page.getByRole("region", { name, exact: true });
    await panel.getByText(`${2 * requests.length} warnings`).waitFor();
    for (const start of requests.flatMap((request) => [`first of /api/${request}`, `second of /api/${request}`])) {
      const share = await panel.getByText(`${start} ${long}`).evaluate(visibleShare);
      assert.ok(share > 0.98, `only ${share} of "${start}" can be seen`);
    }
  }
});

test("a CSV file with a Greek heading starts with a byte-order mark", async (t) => {
  const { page } = await open(t, snail.replace("phi:", "φ:").replace("flux: phi", "flux: φ"));
  await settled(page);
  const csv = page.getByRole("region", { name: "Sweep" }).getByRole("button", { name: "CSV" });
  const [download] = await Promise.all([page.waitForEvent("download"), csv.click()]);
  assert.match(readFileSync(await download.path(), "utf8"), /^\uFEFFφ \[Phi0\],/);
});

test("only the numbers of a law of the user's own are offered as sliders", async (t) => {
  const { page } = await open(t);
  const law = (values: Record<string, string>) => Object.entries(values).map(([name, text]) => ({ name, text }));
  await alterAnswers<Description>(page, /api\/circuit/, (answer) => {
    const [first, second] = answer.elements;
    const elements = [
      { ...first!, name: "D", type: "nonlinear", values: law({ energy: "-E * cos(x)", periodic: "true", C: "1 fF" }) },
      { ...second!, name: "K", type: "inductor", values: law({ L: "1 nH", Istar: "2 uA" }) },
    ];
    return { ...answer, elements };
  });
  await page.locator("option", { hasText: "K.Istar" }).waitFor({ state: "attached" });
  const offered = await page.getByLabel("Add a slider").locator("option").allTextContents();
  assert.deepEqual(offered, ["add slider", "D.C", "K.L", "K.Istar"]);
});
