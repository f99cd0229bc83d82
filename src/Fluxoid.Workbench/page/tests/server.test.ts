import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { test, type TestContext } from "node:test";
import type { FileContents, Sweep } from "../src/api";
import { example, serve, type Server } from "./harness";

const snail = example("snail");
const over = { name: "phi", from: 0, to: 1 };

async function start(t: TestContext, contents: string | Buffer | null = snail, ...flags: string[]) {
  const server = await serve(contents, ...flags);
  t.after(server.stop);
  return server;
}

/** Node's own client, as fetch will not send a Host of our choosing. */
function send(
  server: Server,
  method: string,
  path: string,
  body?: unknown,
  headers: Record<string, string> = {},
  search = server.url.search,
) {
  return new Promise<{ status?: number; text: string }>((resolve, reject) => {
    request(
      { host: "127.0.0.1", port: server.url.port, path: path + search, method, headers, agent: false },
      (response) => {
        let text = "";
        response
          .setEncoding("utf8")
          .on("data", (chunk: string) => {
            text += chunk;
          })
          .on("end", () => resolve({ status: response.statusCode, text }));
      },
    )
      .on("error", reject)
      .end(body === undefined || typeof body === "string" ? body : JSON.stringify(body));
  });
}

const last = <T>({ text }: { text: string }) => JSON.parse(text.trim().split("\n").at(-1)!) as T;
const read = async (server: Server) => last<FileContents>(await send(server, "GET", "/api/file"));

test("the address is on loopback, and serves the page with its libraries' licences", async (t) => {
  const server = await start(t);
  assert.equal(server.url.hostname, "127.0.0.1");
  assert.ok((await send(server, "GET", "/")).text.includes(`page.js${server.url.search}`));
  const licences = (await send(server, "GET", "/licenses.txt")).text;
  for (const library of ["preact", "uplot", "@codemirror/view", "yaml"])
    assert.match(licences, new RegExp(`^${library} \\d`, "m"));
});

test("every route needs the token", async (t) => {
  const server = await start(t);
  for (const [method, path] of [
    ["GET", "/"],
    ["GET", "/page.js"],
    ["GET", "/api/workspace"],
    ["GET", "/api/file"],
    ["PUT", "/api/file"],
    ["POST", "/api/sweep"],
  ] as const) {
    for (const search of ["", "?token=", `?token=${"0".repeat(32)}`])
      assert.equal((await send(server, method, path, undefined, {}, search)).status, 403, path + search);
  }
});

test("a foreign Host or Origin is refused, even with the token", async (t) => {
  const server = await start(t);
  const { port } = server.url;
  const status = async (headers: Record<string, string>) =>
    (await send(server, "GET", "/api/file", undefined, headers)).status;
  for (const host of [`other.test:${port}`, `127.0.0.1.other.test:${port}`])
    assert.equal(await status({ host }), 403, host);
  for (const origin of ["http://other.test", "null", "http://127.0.0.1:1"])
    assert.equal(await status({ origin }), 403, origin);
  assert.equal(await status({ origin: server.url.origin }), 200);
  assert.equal(await status({ host: `localhost:${port}`, origin: `http://localhost:${port}` }), 200);
});

test("no file but the opened one is served or written", async (t) => {
  const server = await start(t);
  const bare = await start(t, null);
  assert.equal((await send(server, "GET", "/circuit.yaml")).status, 404);
  assert.equal((await send(server, "PUT", "/api/file", { ...(await read(server)), text: "# new\n" })).status, 200);
  assert.deepEqual(readdirSync(server.folder), ["circuit.yaml"]);
  assert.equal((await send(bare, "PUT", "/api/file", { text: snail, version: "" })).status, 404);
  assert.deepEqual(readdirSync(bare.folder), []);
});

test("a request's size and work are capped", async (t) => {
  const server = await start(t);
  assert.equal(
    (await send(server, "POST", "/api/circuit", undefined, { "content-length": String(5 << 20) })).status,
    413,
  );
  const refused = [
    ["sweep", { over, points: 5002 }],
    ["sweep", { over, quantities: Array.from({ length: 25 }, (_, i) => `${i} * f`) }],
    ["curve", { turns: 21 }],
    ["spectrum", { levels: 31 }],
  ] as const;
  for (const [route, question] of refused)
    assert.match(
      last<{ error: string }>(await send(server, "POST", `/api/${route}`, { text: snail, ...question })).error,
      /^the workbench takes/,
    );
});

test("a malformed request is refused as bad input", async (t) => {
  const server = await start(t);
  for (const body of [
    "{",
    "null",
    {},
    { text: null },
    { text: snail },
    { text: snail, over, port: ["top"] },
    { text: snail, over, set: { Ic: null } },
  ]) {
    assert.equal((await send(server, "POST", "/api/sweep", body)).status, 400, JSON.stringify(body));
  }
});

test("one bad quantity does not spoil the others", async (t) => {
  const answer = last<Sweep>(
    await send(await start(t), "POST", "/api/sweep", { text: snail, over, points: 3, quantities: ["f", "nonsense"] }),
  );
  assert.deepEqual(
    answer.ground.map((each) => each.name),
    ["phi", "f", "minima"],
  );
  assert.deepEqual(
    answer.refused.map((each) => each.name),
    ["nonsense"],
  );
});

test("the table of all minima has the columns of format 1, and no more", async (t) => {
  const question = { text: example("rf-squid"), over, points: 11, quantities: ["f"] };
  const answer = last<Sweep>(await send(await start(t), "POST", "/api/sweep", question));
  assert.deepEqual(
    answer.branches.map((each) => each.name),
    ["phi", "f", "branch", "rank", "multiplicity"],
  );
});

const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const forms: Record<string, (text: string) => Buffer> = {
  CRLF: (text) => Buffer.from(crlf(text)),
  "mixed line ends and no last one": (text) => Buffer.from(text.replace("\n", "\r\n").trimEnd()),
  "UTF-8 with a mark": (text) => Buffer.from("\uFEFF" + text),
  "UTF-16 with a mark and CRLF": (text) => utf16("\uFEFF" + crlf(text)),
  "big-endian UTF-16 with no mark": (text) => utf16(text).swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
};
for (const [name, encode] of Object.entries(forms)) {
  test(`a file in ${name} is saved in the same form`, async (t) => {
    const before = `# 2 µA\n${snail}`;
    const edit = (text: string) => text.replace("alpha: 0.1", "beta: 1\n  alpha: 0.2");
    const server = await start(t, encode(before));
    const { text, version } = await read(server);
    assert.equal(text.trimEnd(), before.trimEnd());
    await send(server, "PUT", "/api/file", { text: edit(text), version });
    assert.deepEqual(readFileSync(server.file), encode(edit(before)));
  });
}

test("a letter that the file's encoding lacks is kept", async (t) => {
  const server = await start(t, Buffer.from("# µ\n", "latin1"));
  await send(server, "PUT", "/api/file", { ...(await read(server)), text: "# µ Φ\n" });
  assert.equal(readFileSync(server.file, "utf8"), "# µ Φ\n");
});

test("a file that was changed or removed meanwhile is not saved over", async (t) => {
  const server = await start(t);
  const mine = await read(server);
  const theirs = snail.replace("0.35", "0.36");
  writeFileSync(server.file, theirs);
  assert.equal((await send(server, "PUT", "/api/file", mine)).status, 409);
  assert.equal(readFileSync(server.file, "utf8"), theirs);
  rmSync(server.file);
  assert.equal((await send(server, "PUT", "/api/file", mine)).status, 409);
});

test("a missing file, an unknown setting and a port in use end the command with status 2", async (t) => {
  const server = await start(t);
  for (const flags of [["missing.yaml"], ["circuit.yaml", "--set", "nothing=1"], ["--listen", server.url.port]]) {
    assert.throws(() => server.run("ui", "--no-browser", ...flags), { status: 2 }, flags.join(" "));
  }
});
