import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";
import { needData } from "../support/needs.ts";
import { reference } from "../support/reference.ts";
import { plainOutbreak } from "../support/simulated-cases.ts";

const input = `day,cases\n${plainOutbreak()
  .values.map((value, row) => `${row + 1},${value}\n`)
  .join("")}`;
const known = ["--population", 500_000, "--set", "infectiousPeriod=5"];

test("analyze writes report.html with the command and the input's hash, the same on any number of threads", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "cases.csv"), input);
  const words = ["analyze", "cases.csv", ...known, "--model", "sir", "--model", "sir-delay"];
  const [one, two] = [1, 2].map((threads) => epikinJson([...words, "--threads", threads], { cwd }));
  expect(two).toEqual(one);
  const report = readFileSync(join(cwd, "report.html"), "utf8");
  expect(report).toContain("epikin analyze cases.csv --population 500000");
  expect(report).toContain(createHash("sha256").update(input).digest("hex"));
});

test("fit prints its estimates, and writes its curve as CSV and SVG", () => {
  const cwd = scratchFolder();
  const { status, stdout } = epikin(["fit", "-", ...known, "--out", "fit.csv", "--out", "fit.svg"], { cwd, input });
  expect(status).toBe(0);
  expect(stdout).toMatch(/R0 +[\d.]+ +1\.9\d* to 2\.0\d*/);
  const lines = readFileSync(join(cwd, "fit.csv"), "utf8").trim().split(/\r?\n/);
  expect(lines[0]).toBe("model,series,time,observed,expected,lower,upper,residual");
  expect(lines).toHaveLength(91);
  expect(readFileSync(join(cwd, "fit.svg"), "utf8")).toContain("95% predictive band");
});

test("a series without cases ends analyze with status 2, a remedy and no report", () => {
  const cwd = scratchFolder();
  const { status, stderr } = epikin(["analyze", "-"], { cwd, input: "day,cases\n1,0\n2,0\n3,0\n" });
  expect(status).toBe(2);
  expect(stderr).toMatch(/no cases.*--column/);
  expect(readdirSync(cwd)).toEqual([]);
});

test("least-squares fits of the 1978 school influenza match SciPy's", (context) => {
  for (const { file, arguments: words, R0, infectiousPeriod, sumOfSquares } of reference("fits")) {
    const [best] = epikinJson(["fit", needData(context, file), ...words.split(" ")]).fits;
    expect(best.parameters.R0.estimate / R0).toBeCloseTo(1, 3);
    expect(best.parameters.infectiousPeriod.estimate / infectiousPeriod).toBeCloseTo(1, 3);
    expect(best.sumOfSquares / sumOfSquares).toBeCloseTo(1, 4);
  }
});

test("Italy's first wave is not put down to immunity, and transmission starts to fall in March 2020", (context) => {
  const italy = reference("analyses").find(({ file }: { file: string }) => file.startsWith("jhu"));
  const models = ["sir-power", "sir-gradual-change"].flatMap((name) => ["--model", name]);
  const words = ["analyze", needData(context, italy.file), ...italy.arguments, ...models];
  const { findings, warnings } = epikinJson(words, { cwd: scratchFolder() });
  expect(warnings.join()).toContain("running out of susceptibles");
  expect(findings.join("\n")).toMatch(
    /transmission fell.*starting around 2020-03-[^]*no trustworthy peak or final size/,
  );
});
