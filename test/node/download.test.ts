import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import fc from "fast-check";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { readSeries } from "../../src/data/read-series.ts";
import { download, type DownloadOptions } from "../../src/node/download.ts";
import { startEpikin } from "../support/processes.ts";
import { clearProxies, serve, serveBytes, startProxy } from "./servers.ts";

const CSV = Buffer.from("date,cases\n2021-03-01,5\n2021-03-02,9\n2021-03-03,645\n");
const CODINGS: [string, Buffer][] = [
  ["gzip", gzipSync(CSV)],
  ["deflate", deflateSync(CSV)],
  ["Deflate", deflateRawSync(CSV)],
  ["br", brotliCompressSync(CSV)],
  ["x-gzip, br", brotliCompressSync(gzipSync(CSV))],
];

beforeEach(clearProxies);

const join = (...parts: (string | Uint8Array)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const head = (...lines: string[]) => ["HTTP/1.1 200 OK", ...lines, "", ""].join("\r\n");
const inChunks = (...pieces: Buffer[]) =>
  join(...pieces.flatMap((piece) => [`${piece.length.toString(16)}\r\n`, piece, "\r\n"]), "0\r\n\r\n");

async function fetchAll(location: string, options?: DownloadOptions) {
  const { content, warnings } = await download(location, options);
  const pieces = [];
  for await (const piece of content as AsyncIterable<Uint8Array>) pieces.push(piece);
  return { bytes: Buffer.concat(pieces), warnings };
}

/** A function that gives the address of a server which sends these bytes and closes. */
async function replayer() {
  let answer: Buffer;
  const origin = await serveBytes((socket) => socket.end(answer));
  return (...parts: (string | Uint8Array)[]) => {
    answer = join(...parts);
    return origin;
  };
}

describe("a download is read whole, and refused when cut at any byte,", () => {
  const chunked = inChunks(CSV.subarray(0, 20), CSV.subarray(20));
  test.each<[string, string[], Buffer]>([
    ["with a length", [`Content-Length: ${CSV.length}`], CSV],
    ["with a length and Connection: close", [`Content-Length: ${CSV.length}`, "Connection: close"], CSV],
    ["in chunks", ["Transfer-Encoding: chunked"], chunked],
    ["in chunks with Connection: close", ["Transfer-Encoding: chunked", "Connection: close"], chunked],
    ...CODINGS.map(([name, body]): [string, string[], Buffer] => [`as ${name}`, [`Content-Encoding: ${name}`], body]),
  ])("%s", async (_, lines, body) => {
    const replay = await replayer();
    expect(await fetchAll(replay(head(...lines), body))).toEqual({ bytes: CSV, warnings: [] });
    for (let size = 0; size < body.length; size++)
      await expect(fetchAll(replay(head(...lines), body.subarray(0, size))), `${size}`).rejects.toThrow(/cut short/);
  });
});

test("a packed body that was cut before it was sent is refused, though the length or the chunks agree", async () => {
  const replay = await replayer();
  const property = fc.asyncProperty(
    fc.constantFrom(...CODINGS),
    fc.nat(),
    fc.boolean(),
    async ([name, body], at, chunks) => {
      const cut = body.subarray(0, 1 + (at % (body.length - 1)));
      const framing = chunks ? "Transfer-Encoding: chunked" : `Content-Length: ${cut.length}`;
      const location = replay(head(`Content-Encoding: ${name}`, framing), chunks ? inChunks(cut) : cut);
      await expect(fetchAll(location)).rejects.toThrow(/cut short/);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a body of many pieces arrives as it was sent", async () => {
  const bytes = Buffer.from(Array.from({ length: 200_000 }, (_, row) => `${row},${(row * row) % 9973}\n`).join(""));
  const origin = await serve((_, response) => response.setHeader("content-encoding", "gzip").end(gzipSync(bytes)));
  expect((await fetchAll(origin)).bytes.equals(bytes)).toBe(true);
  await expect(fetchAll(origin, { maxBytes: bytes.length - 1 })).rejects.toThrow(/passes the limit/);
});

test.each([[[]], [["Content-Length: 999"]]])("a connection reset after a whole line is refused: %j", async (lines) => {
  let reset = () => {};
  const origin = await serveBytes((socket) => {
    socket.write(join(head(...lines), CSV));
    reset = () => void socket.resetAndDestroy();
  });
  const body = ((await download(origin)).content as AsyncIterable<Uint8Array>)[Symbol.asyncIterator]();
  await body.next();
  reset();
  await expect(body.next()).rejects.toThrow(/connection broke/);
});

test("a cut is refused after a redirect and through a proxy, with exit 2 and no counts", async () => {
  const cut = (await replayer())(
    head("Transfer-Encoding: chunked", "Connection: close"),
    inChunks(CSV).subarray(0, -10),
  );
  const origin = await serve((_, response) => response.writeHead(307, { location: cut }).end());
  const proxy = await startProxy();
  vi.stubEnv("HTTP_PROXY", proxy.host);
  const { status, stdout, stderr } = await startEpikin(["read", origin, "--json"]).ended;
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(/Cannot download .* cut short.* Try again/)]);
  expect(proxy.asked).toHaveLength(2);
});

describe("a body that ends only with its connection", () => {
  test("is refused if it stops within a line, and otherwise read with a warning", async () => {
    const replay = await replayer();
    for (let size = 0; size <= CSV.length; size++) {
      const bytes = CSV.subarray(0, size);
      const result = expect(fetchAll(replay(head(), bytes)));
      if (bytes.at(-1) !== 10) await result.rejects.toThrow(/last line is unfinished/);
      else await result.resolves.toEqual({ bytes, warnings: [expect.stringMatching(/no length.*last row/)] });
    }
  });
  test("passes its warning on to the series", async () => {
    const { warnings } = await readSeries(await download((await replayer())(head(), CSV)));
    expect(warnings).toContainEqual(expect.stringContaining("gave no length"));
  });
  test("may be JSON or UTF-16", async () => {
    const replay = await replayer();
    for (const bytes of [Buffer.from('[{"cases":645}]'), Buffer.from(CSV.toString(), "utf16le")])
      expect((await fetchAll(replay(head(), bytes))).bytes).toEqual(bytes);
  });
  test("is left to its reader if it is an archive", async () => {
    const replay = await replayer();
    for (const bytes of [gzipSync(CSV), zipSync({ "cases.csv": CSV })]) {
      const file = await download(replay(head(), bytes));
      expect([(await readSeries(file)).values, file.warnings]).toEqual([[5, 9, 645], []]);
      await expect(readSeries(await download(replay(head(), bytes.subarray(0, -30))))).rejects.toThrow(/cut short/);
    }
  });
  test("is not ended by a time-out", async () => {
    const origin = await serveBytes((socket) => socket.write(join(head(), CSV)));
    await expect(fetchAll(origin, { timeout: 0.1 })).rejects.toThrow(/timed out/);
  });
});

test("a name in Content-Encoding that is no packing is passed over", async () => {
  const origin = await serve((_, response) => response.setHeader("content-encoding", "UTF-8").end(CSV));
  expect((await fetchAll(origin)).bytes).toEqual(CSV);
});

test.each([
  ["206 Partial Content\r\nContent-Range: bytes 0-1/99", /only a part/],
  ["302 Found\r\nLocation: /again", /redirects more than 20 times/],
  ["302 Found\r\nLocation: data:,5", /cannot be followed/],
  ["302 Found", /answered 302/],
  ["200 OK\r\nContent-Length: 3", /Check the address/],
])("the answer %j is refused", async (answer, reason) => {
  const replay = await replayer();
  await expect(fetchAll(replay(`HTTP/1.1 ${answer}\r\nContent-Length: 2\r\n\r\n5\n`))).rejects.toThrow(reason);
});

test("a download that is never read does not keep the command from ending", async () => {
  const origin = await serveBytes((socket) => socket.write(join(head("Content-Length: 999"), CSV)));
  expect((await startEpikin(["read", "absent.csv", "--populations", origin]).ended).status).toBe(2);
});
