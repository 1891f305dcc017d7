import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeEach, describe, expect, test } from "vitest";
import { readSeries } from "../../src/data/read-series.ts";
import type { DownloadOptions } from "../../src/node/download.ts";
import { openSource } from "../../src/node/sources.ts";
import { scratchFolder } from "../support/command.ts";
import { clearProxies, serve } from "./servers.ts";

const CSV = "date,cases\n2021-03-01,5\n2021-03-02,9\n";
const read = async (location: string, options?: DownloadOptions) => readSeries(await openSource(location, options));

beforeEach(clearProxies);

test("only the files that are named are read, and a lookup table only if it is wanted", async () => {
  const folder = scratchFolder();
  const [cases, lookup] = ["time_series_covid19_confirmed_global.csv", "UID_ISO_FIPS_LookUp_Table.csv"];
  for (const name of [cases, lookup, "b.csv"]) writeFileSync(join(folder, name), CSV);
  const names = async (...given: Parameters<typeof openSource>) => (await openSource(...given)).map(({ name }) => name);
  expect(await names(join(folder, cases))).toEqual([cases, lookup]);
  expect(await names(join(folder, cases), { lookup: false })).toEqual([cases]);
  expect(await names(folder, { lookup: false })).toEqual(["b.csv", cases]);
  expect(await names(folder, { only: [cases, "b.csv"] })).toEqual([cases, "b.csv"]);
  await expect(names(folder, { only: ["c.csv"] })).rejects.toThrow(/no such file/);
  await expect(names(join(folder, cases), { only: ["b.csv"] })).rejects.toThrow(/not a folder/);
});

describe("a URL", () => {
  test("is followed through a redirect, and named without its query", async () => {
    const origin = await serve(({ url }, response) =>
      url === "/new" ? response.end(gzipSync(CSV)) : response.writeHead(302, { location: "/new" }).end(),
    );
    expect(await read(`${origin}/old?key=secret`)).toMatchObject({
      values: [5, 9],
      sources: [{ name: `${origin}/old` }],
    });
  });
  test("that fails gives the server's answer", async () => {
    await expect(read(await serve((_, response) => response.writeHead(404).end(CSV)))).rejects.toThrow(/answered 404/);
  });
  test("times out on silence, before or after the first bytes", async () => {
    await expect(read(await serve(() => {}), { timeout: 0.1 })).rejects.toThrow(/timed out/);
    await expect(read(await serve((_, response) => response.write(CSV)), { timeout: 0.1 })).rejects.toThrow(
      /timed out/,
    );
  });
  test("that is cut off is never read as a shorter file", async () => {
    const origin = await serve((_, response) =>
      response.writeHead(200, { "content-length": 999 }).write(CSV, () => response.destroy()),
    );
    await expect(read(origin)).rejects.toThrow(/Cannot download/);
  });
  test("is read up to its size limit and no further, declared or not", async () => {
    const declared = await serve((_, response) => response.end(CSV));
    const chunked = await serve((_, response) => response.write(CSV, () => response.end()));
    for (const origin of [declared, chunked]) {
      expect((await read(origin, { maxBytes: CSV.length })).values).toEqual([5, 9]);
      await expect(read(origin, { maxBytes: CSV.length - 1 })).rejects.toThrow(/passes the limit/);
    }
  });
});

describe("a path", () => {
  test("that is misspelt suggests the file beside it", async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "cases.csv"), CSV);
    await expect(read(join(folder, "caess.csv"))).rejects.toThrow(/no such file. Did you mean ".*cases.csv"/);
  });
  test("to a folder reads its only data file, and asks which of several", async () => {
    const folder = scratchFolder();
    await expect(read(folder)).rejects.toThrow(/has no CSV/);
    writeFileSync(join(folder, "a.csv"), CSV);
    expect((await read(folder)).values).toEqual([5, 9]);
    writeFileSync(join(folder, "b.csv"), CSV);
    await expect(read(folder)).rejects.toThrow(/"a.csv" and "b.csv".*`sheet`/);
  });
});
