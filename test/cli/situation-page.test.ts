import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { epikin, scratchFolder } from "../support/command.ts";
import { box, collection, feature } from "../support/geojson.ts";
import { datedSeries } from "../support/waves.ts";

/** Simulated: counts that double every fortnight, that halve as fast, and none. */
const COURSES = {
  Falling: (day: number) => 900 * 2 ** (-day / 14),
  Empty: () => 0,
  Rising: (day: number) => 50 * 2 ** (day / 14),
};
const { time } = datedSeries(Array(42).fill(0));
const rows = Object.entries(COURSES).flatMap(([name, count]) =>
  time.map((date, day) => `${date},${name},${Math.round(count(day))}\n`),
);
const input = `date,region,cases\n${rows.join("")}`;
const geoJson = JSON.stringify(
  collection(feature({ NAME: "RISING" }, [box(0, 0)]), feature({ NAME: "falling" }, [box(1, 0)])),
);
const ALL = ["situation", "-", "--region", "all", "--threads", 1];

test("every region gives a ranked summary, a page with a map, a picture and a table", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "map.geojson.gz"), gzipSync(geoJson));
  const files = ["page.html", "map.svg", "ranked.csv"];
  const words = [...ALL, "--map", "map.geojson.gz", "--table", "regions", ...files.flatMap((file) => ["--out", file])];
  const { stdout, stderr } = epikin(words, { cwd, input });
  expect(stdout).toMatch(
    /growing in 1 of 3 regions \(Rising\)[^]*\nRising +Growing[^]*\nFalling +Falling[^]*\nEmpty +No estimate/,
  );
  expect(stderr).toMatch(/no shape for 1 region: Empty.*--map-key/);
  const [page, picture, table] = files.map((file) => readFileSync(join(cwd, file), "utf8"));
  expect(page.match(/no shape for/g)).toHaveLength(1);
  for (const drawn of [page, picture]) expect(drawn).toMatch(/<path [^>]*fill="#d55e00"[^>]*><title>Rising: Growing/);
  expect(table).toMatch(/^rank,region,trend.*\n1,Rising,growing.*\n2,Falling,falling.*\n3,Empty,/);
});

test("one region gives its doubling time, and writes nothing unasked", () => {
  const cwd = scratchFolder();
  const { stdout } = epikin(["situation", "-", "--region", "Rising"], { cwd, input });
  expect(stdout).toMatch(/Cases are growing \(over 99% likely\)[^]*double in about 1[345] days/);
  expect(readdirSync(cwd)).toEqual([]);
});

test.each([
  ["map.json", '{"type":"Topology"}', /--map is TopoJSON/],
  ["map.shp", "\0\0\x27\n", /--map is part of a shapefile/],
  ["map.bin", "\0\x01\x02".repeat(50), /--map is not readable as text/],
])("%s is refused before any estimate is begun", (name, content, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, name), content);
  // The estimate would refuse this generation time.
  const run = epikin([...ALL, "--map", name, "--generation-time", -1], { cwd, input });
  expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("--out never replaces the map, and --map-key needs one", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "map.json"), geoJson);
  expect(epikin([...ALL, "--map", "map.json", "--out", "map.json"], { cwd, input }).stderr).toContain(
    "would overwrite",
  );
  expect(epikin([...ALL, "--map-key", "NAME"], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Give --map"),
  });
});

test.each([
  ["situation", "--generation-time 5"],
  ["rt", "--serial-mean 5 --serial-sd 2"],
])("%s gives the same for all regions on threads, and from shards in a checkpoint", (command, timings) => {
  const words = [command, "-", "--region", "all", ...timings.split(" "), "--json"];
  const plain = epikin([...words, "--threads", 1], { input }).stdout;
  expect(JSON.parse(plain).regions.map(({ trend }: { trend: string }) => trend)).toEqual([
    "falling",
    "unclear",
    "growing",
  ]);
  expect(epikin([...words, "--threads", 2], { input }).stdout).toBe(plain);
  const saved = [...words, "--threads", 1, "--checkpoint", scratchFolder()];
  epikin([...saved, "--shard", "1/2"], { input });
  expect(epikin(saved, { input })).toMatchObject({ stdout: plain, stderr: expect.stringContaining("2 of 3 tasks") });
});
