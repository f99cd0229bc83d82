// Starts the real command in a folder outside the checkout, and a real browser on its page.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { chromium, type Browser, type Page } from "playwright-core";

export const command = process.env.FLUXOID ?? "fluxoid";
export const example = (name: string) => execFileSync(command, ["example", name], { encoding: "utf8" });

/** The path is from where the compiled tests run. */
export const reference = (name: string) =>
  readFileSync(new URL(`../../../../../../tests/reference/circuits/${name}.yaml`, import.meta.url), "utf8");

export type Server = Awaited<ReturnType<typeof serve>>;

/** Serves a file with these contents, or with null the examples alone. */
export async function serve(contents: string | Buffer | null, ...flags: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "fluxoid-"));
  const file = join(folder, "circuit.yaml");
  if (contents !== null) writeFileSync(file, contents);
  const child = spawn(command, ["ui", ...(contents === null ? [] : ["circuit.yaml"]), "--no-browser", ...flags], {
    cwd: folder,
  });
  const exited = once(child, "exit");
  let errors = "";
  child.stderr.on("data", (chunk) => {
    errors += String(chunk);
  });
  const [line] = (await Promise.race([once(createInterface(child.stdout), "line"), exited])) as unknown[];
  const stop = async () => {
    child.kill();
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  if (typeof line !== "string") {
    await stop();
    throw new Error(`fluxoid ui ended: ${errors}`);
  }
  return {
    url: new URL(line),
    folder,
    file,
    stop,
    run: (...words: string[]) => execFileSync(command, words, { cwd: folder, encoding: "utf8", stdio: "pipe" }),
  };
}

export function launch(): Promise<Browser> {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);
  const executablePath = process.env.CHROMIUM ?? found;
  if (!executablePath) throw new Error("Chromium is not on PATH; install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export const laptop = { viewport: { width: 1366, height: 768 } };

/** Waits until something is plotted and every panel shows the circuit as it now stands. */
export const settled = (page: Page) =>
  page.waitForFunction(() => document.querySelector("canvas") && !document.querySelector("[aria-busy=true]"));
