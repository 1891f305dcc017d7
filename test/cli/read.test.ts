import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";
import { needData } from "../support/needs.ts";
import { reference } from "../support/reference.ts";

const input = "Tag;Art;Fälle kumuliert\n01.03.2021;a;987\n02.03.2021;a;1.204\n03.03.2021;a;1.200\n01.03.2021;b;1\n";

test("read shows its decisions and the data's health", () => {
  const { status, stdout } = epikin(["read", "-", "--where", "art=a"], { input });
  expect(status).toBe(0);
  expect(stdout).toMatch(/1\.204 means 1204[^]*a running total[^]*-4 at 2021-03-03[^]*2021-03-02 +217/);
});

test("the CSV that read saves reads back as the same series", () => {
  const path = join(scratchFolder(), "tidy.csv");
  const { kind, time, values } = epikinJson(["read", "-", "--where", "Art=a", "--out", path], { input });
  expect(readFileSync(path, "utf8")).toMatch(/^date,incidence\r?\n2021-03-01,\r?\n2021-03-02,217/);
  expect(epikinJson(["read", path])).toMatchObject({ kind, time, values });
});

test("a refusal exits with 2, and names the flag", () => {
  const { status, stdout, stderr } = epikin(["read", "-", "--json"], { input });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/--where "Art=a"/);
});

for (const { file, arguments: words, time, value } of reference("files"))
  test(`${file} has ${value} on ${time}`, (context) => {
    const series = epikinJson(["read", needData(context, file), ...words]);
    expect(series.values[series.time.indexOf(time)]).toBe(value);
  });
