import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkOutputs } from "../../src/cli/output-files.ts";
import { epikin, scratchFolder } from "../support/command.ts";

const CASES = "date,cases\n2021-03-01,1\n2021-03-02,3\n2021-03-03,8\n";

test("--out repeats, picks each format by its extension, and leaves stdout to the JSON", () => {
  const cwd = scratchFolder();
  const openings = { "a.csv": "time,", "a.json": "{", "a.SVG": "<svg", "a.png": "\x89PNG", "a.html": "<!doctype" };
  const outs = Object.keys(openings).flatMap((file) => ["--out", file]);
  const { stdout } = epikin(["simulate", "sir", "--until", 20, "--json", ...outs], { cwd });
  for (const [file, opening] of Object.entries(openings))
    expect(readFileSync(join(cwd, file), "latin1").slice(0, opening.length)).toBe(opening);
  expect(stdout).toBe(readFileSync(join(cwd, "a.json"), "utf8"));
});

test("an input is not overwritten, by its own name or through a link", () => {
  const cwd = scratchFolder();
  const input = join(cwd, "cases.csv");
  writeFileSync(input, CASES);
  symlinkSync(input, join(cwd, "soft.csv"));
  linkSync(input, join(cwd, "hard.csv"));
  for (const name of ["cases.csv", "soft.csv", "hard.csv"])
    expect(() => checkOutputs([join(cwd, name)], ["csv"], [input])).toThrow("would overwrite");
  expect(epikin(["read", "soft.csv", "--out", "./hard.csv"], { cwd }).status).toBe(2);
  expect(readFileSync(input, "utf8")).toBe(CASES);
});

test("a bad --out is refused before the work, which here would take hours", () => {
  const cwd = scratchFolder();
  const { status, stderr } = epikin(
    "sweep simulate sir --vary R0=2:3 --samples 1e8 --out ok.csv --out no/such.html".split(" "),
    { cwd },
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("folder does not exist")]);
  expect(readdirSync(cwd)).toEqual([]);
});

test("an unknown extension and a folder are refused", () => {
  const folder = join(scratchFolder(), "a.csv");
  mkdirSync(folder);
  expect(() => checkOutputs(["a.pdf"], ["csv", "json"], [])).toThrow("End it in .csv or .json");
  expect(() => checkOutputs([folder], ["csv"], [])).toThrow("it is a folder");
});
