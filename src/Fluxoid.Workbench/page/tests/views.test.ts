// What each kind of device opens on, and how slow work, doubts and maps are shown.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import type { Page } from "playwright-core";
import { numberTextTo } from "../src/format";
import { withoutNoise } from "../src/noise";
import { assertClose, button, drawn, editor, enter, open, slider, snail, type Drawn } from "./browsing";
import { command, example, reference, settled, type Server } from "./harness";

const titles = (page: Page) =>
  page
    .getByLabel("Quantities of this plot")
    .evaluateAll((boxes) => boxes.map((box) => (box as HTMLInputElement).value));

function rowsOf(server: Server, ...flags: string[]) {
  return (JSON.parse(server.run("sweep", "circuit.yaml", "--format", "json", ...flags)) as { rows: number[][] }).rows;
}

const last = (rows: number[][]) => rows.map((row) => row.at(-1)!);

test("a transmon opens on its labelled levels, against what moves them", async (t) => {
  const { page, server } = await open(t, example("transmon"));
  const figure = await drawn(page, "level(4) (GHz) against EJ");
  assert.deepEqual(
    figure.tags?.map((tag) => tag.text),
    ["|1⟩", "|2⟩", "|3⟩", "|4⟩"],
  );
  assertClose(figure.lines.at(-1)!.y, last(rowsOf(server, "--over", "EJ=4:44:201", "-q", "level(4)")));
  assert.match(await page.getByLabel("Levels in GHz").innerText(), /\|1⟩\s*5\.449/);
});

test("a flux qubit opens round its avoided crossing, and never on its plasma frequency", async (t) => {
  const { page } = await open(t, example("flux-qubit"));
  assert.deepEqual((await drawn(page, "level(4) (GHz) against phi")).x, [0.49, 0.51]);
  assert.doesNotMatch(await page.locator("main").innerText(), /52\.8/);
});

test("a resonator opens on its mode, linewidth and Kerr, and a coupler on its ZZ in kilohertz", async (t) => {
  const { page } = await open(t, example("hanger"));
  await settled(page);
  assert.deepEqual(await titles(page), ["mode(1)", "kappa(1)", "self_kerr(1)"]);
  await editor(page).fill(example("tunable-coupler"));
  const { y } = (await drawn(page, "zz(Q1, Q2) (kHz) against phi")).lines.at(-1)!;
  assert.ok(y.some((value) => value! < 0) && y.some((value) => value! > 0));
  assert.match(await page.getByLabel("Levels in GHz").innerText(), /Q1=1/);
});

test("an amplifier opens on its gain against frequency, with its figures, and its command gives that gain", async (t) => {
  const { page, server } = await open(t, example("flux-pumped-amplifier"));
  await slider(page, "depth").fill("0.02");
  const { x, y } = (await drawn(page, "gain(P, P, signal) (dB) against signal")).lines.at(-1)!;
  const report = server.run("amplify", "circuit.yaml", "--set", "depth=0.02", "--json");
  const peak = (JSON.parse(report) as { peak_gain: number }).peak_gain;
  assert.ok(Math.abs(Math.max(...(y as number[])) - peak) < 0.01);
  assert.match(await page.locator(".amplifier").innerText(), new RegExp(`stable.*${peak.toFixed(1).slice(0, 3)}`, "s"));

  await button(page, "Copy command").click();
  await page.getByText("Copied the command").waitFor();
  const copied = (await page.evaluate(() => navigator.clipboard.readText())).replace("fluxoid", '"$0"');
  const table = execFileSync("sh", ["-c", `${copied} --format json`, command], {
    cwd: server.folder,
    encoding: "utf8",
  });
  (JSON.parse(table) as { rows: number[][] }).rows.forEach(([frequency, gain], i) =>
    assert.ok(Math.abs(frequency! - x[i]!) + Math.abs(gain! - y[i]!) < 2e-3),
  );

  await slider(page, "signal").fill("6.5");
  await page.keyboard.press("Control+s");
  await page.getByText("Saved circuit.yaml.").waitFor();
  assert.equal(readFileSync(server.file, "utf8"), example("flux-pumped-amplifier").replace("0.021 Phi0", "0.02 Phi0"));
});

test("a circuit with no parameters is swept along an element's value, in a unit with a prefix", async (t) => {
  const { page } = await open(
    t,
    "port: [a, b]\nelements:\n  J: {type: junction, nodes: [a, b], Ic: 1.1 uA, C: 1 pF}\n",
  );
  await drawn(page, "f (GHz) against J.Ic (µA)");
  assert.equal(await page.getByLabel("J.Ic value").inputValue(), "1.1 µA");
  await enter(page, "J.Ic value", "1.234567");
  await button(page, "Reset J.Ic").waitFor();
  const box = page.getByLabel("J.Ic value");
  assert.equal(await box.inputValue(), "1.234567 µA");
  assert.ok(await box.evaluate((input) => input.scrollWidth <= input.clientWidth));
});

test("rounding noise is zero, but a smooth curve as small is kept", async (t) => {
  const smooth = Array.from({ length: 50 }, (_, i) => 1e-12 * Math.cos(i / 10));
  const rough = smooth.map((value, i) => value * (-1) ** i);
  assert.deepEqual(withoutNoise(smooth, "GHz"), smooth);
  assert.ok(withoutNoise(rough, "GHz").every((value) => value === 0));

  const { page } = await open(t, example("zero-pi"));
  await page.getByLabel("Quantities of this plot").last().fill("g3");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: /^Remove the plot of level/ }).click();
  const { lines } = await drawn(page, "g3 (GHz)");
  assert.ok(lines.at(-1)!.y.length > 1000 && lines.every((line) => line.y.every((value) => !value)));
  assert.doesNotMatch(await page.locator(".sweep .readout").innerText(), /e−/);
});

test("only the quantity that cannot be trusted is hatched, and only where it cannot", async (t) => {
  const { page } = await open(t, snail.replace("alpha: 0.1", "alpha: 0.33"));
  await enter(page, "Sweep to", "2");
  const { doubts } = await drawn(page, "kerr (");
  const covers = (x: number) => doubts!.some(([from, to]) => from < x && x < to);
  assert.deepEqual([0.1, 0.5, 1, 1.5, 1.9].map(covers), [false, true, false, true, false]);
  assert.deepEqual((await drawn(page, "energy (GHz)")).doubts, []);
  await page.locator(".key.doubted").waitFor();
});

test("a slow sweep comes coarse, and keeps every point as it is refined", async (t) => {
  const { page } = await open(t, reference("grid-3x3"));
  const plot = await page.getByRole("img", { name: "energy (GHz)" }).elementHandle();
  const curveOver = async (points: number) => {
    await page.waitForFunction(([plot, least]) => ((plot as Drawn).figure?.lines.at(-1)?.x.length ?? 0) > least, [
      plot,
      points,
    ] as const);
    const { x, y } = await plot.evaluate((each) => (each as Drawn).figure!.lines.at(-1)!);
    return x.flatMap((place, i) => (place === null ? [] : `${place} ${y[i]!.toFixed(6)}`));
  };
  const coarse = await curveOver(0);
  const finer = await curveOver(coarse.length + 2);
  assert.ok(coarse.length < 100 && coarse.every((point) => finer.includes(point)));
  assert.equal(await page.locator(".sweep .stale, .sweep .failure").count(), 0);
  assert.ok(await page.locator(".sweep").getByRole("button", { name: "CSV" }).isEnabled());
});

test("a map over two parameters has the library's numbers, and a click moves both sliders", async (t) => {
  const { page, server } = await open(t);
  await page.getByLabel("Second parameter").selectOption("C");
  const { picture } = await drawn(page, "f (GHz) over phi (Φ₀) and C (pF)");
  assertClose(picture!.values, last(rowsOf(server, "--over", "C=0.2:2.2:101", "--over", "phi=0:1:201", "-q", "f")));
  const area = page.locator(".sweep .u-over").first();
  const { width, height } = (await area.boundingBox())!;
  await area.click({ position: { x: 0.75 * width, y: 0.25 * height } });
  assert.ok(Math.abs(Number(await slider(page, "phi").inputValue()) - 0.75) < 0.02);
  assert.ok(Math.abs(Number(await slider(page, "C").inputValue()) - 1.7) < 0.06);
});

test("on half a screen the sliders and the plots are in view together", async (t) => {
  const { page } = await open(t);
  for (const width of [683, 960]) {
    await page.setViewportSize({ width, height: 768 });
    await settled(page);
    for (const part of [
      slider(page, "phi"),
      page.locator(".sweep .plot").first(),
      page.locator(".sweep .plot").last(),
    ]) {
      const box = (await part.boundingBox())!;
      assert.ok(box.x + box.width <= width && box.y + box.height <= 768 && box.width >= 50);
    }
  }
});

test("an error is marked at the parameter that was changed, as well as where it is used", async (t) => {
  const { page } = await open(t);
  await settled(page);
  await editor(page).fill(snail.replace("alpha: 0.1", "alpha: -0.1"));
  await page.locator("button.error").waitFor();
  assert.deepEqual(await page.locator(".cm-lintRange-error").allInnerTexts(), ["-0.1", "alpha * Ic"]);
});

test("a file that changes on disk is read again, unless that would lose an edit", async (t) => {
  const { page, server } = await open(t);
  await settled(page);
  writeFileSync(server.file, snail.replace("1 pF", "3 pF"));
  await page.getByText("changed on disk, and was read again").waitFor();
  await settled(page);
  assert.equal(await page.getByLabel("C value", { exact: true }).inputValue(), "3 pF");

  await editor(page).fill(`# mine\n${snail}`);
  writeFileSync(server.file, `${snail}# theirs\n`);
  await button(page, "Load it from disk").waitFor();
  assert.match(await editor(page).innerText(), /^# mine/);
});

test("the gain against the drive names its frequency, and is broken at a jump", async (t) => {
  const { page, server } = await open(t, reference("jpa"), "--set", "fp=4.74GHz");
  const { lines, rules, dots } = await drawn(page, "GHz (dB) against pump.power");
  const report = JSON.parse(server.run("amplify", "circuit.yaml", "--set", "fp=4.74GHz", "--json")) as {
    margin: number;
    peak_gain: number;
  };
  const [now, jump] = [dots![0]!, rules![0]!.x];
  assertClose([now.x, now.y, jump], [-120.97963095689, report.peak_gain, now.x + report.margin]);
  const sides = lines.map(({ x, y }) => [...new Set(x.filter((_, row) => y[row] !== null).map((at) => at! > jump))]);
  assert.deepEqual(sides, [[false], [true]]);
});

test("numbers on a scale have the digits that tell them apart", () => {
  assert.deepEqual(
    [-219.09865, 6.09874, 8.845e-7].map((value) => numberTextTo(value, 2e-5)),
    ["−219.09865", "6.09874", "0"],
  );
});

test("two qubits in one part are given no anharmonicity", async (t) => {
  const gmon = `
ground: gnd
elements:
  J1: {type: junction, nodes: [q1, m], LJ: 8.6 nH}
  J2: {type: junction, nodes: [q2, m], LJ: 8 nH}
  L: {type: inductor, nodes: [m, gnd], L: 200 pH}
  C1: {type: capacitor, nodes: [q1, gnd], C: 91 fF}
  C2: {type: capacitor, nodes: [q2, gnd], C: 91 fF}
`;
  const { page } = await open(t, gmon);
  assert.match(await page.locator(".levels .summary").innerText(), /^lowest levels: f₀₁ 5\.\d+ GHz exact$/);
});

test("a value typed before the first view is known is kept", async (t) => {
  const { page } = await open(t);
  await page.route(/api\/view/, () => {});
  await page.reload();
  await enter(page, "Ic value", "900 nA");
  await button(page, "Reset Ic").waitFor();
  assert.equal(await page.getByLabel("Sweep to").count(), 0);
});
