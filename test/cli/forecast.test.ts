import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { estimateRt } from "../../src/infer/rt/rt.ts";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";
import { byWeek, datedSeries, simulatedWaves } from "../support/waves.ts";

const series = datedSeries(simulatedWaves(105));
const input = `date,cases\n${series.time.map((date, row) => `${date},${series.values[row]}\n`).join("")}`;

test("rt reads a table for the serial interval, and draws its curve", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "serial.csv"), "day,probability\n2,0.5\n3,0.5\n");
  const { windows } = epikinJson(["rt", "-", "--serial-table", "serial.csv", "--out", "rt.svg"], { cwd, input });
  expect(windows).toEqual(estimateRt(series, { serialTable: [0, 0, 0.5, 0.5] }).windows);
  expect(readFileSync(join(cwd, "rt.svg"), "utf8")).toContain("Reproduction number");
});

test("rt without a serial interval is refused with the flags to give", () => {
  expect(epikin(["rt", "-"], { input })).toMatchObject({ status: 2, stderr: expect.stringContaining("--serial-mean") });
});

test("forecast writes a hubverse CSV and a page with the fan chart and track record", () => {
  const cwd = scratchFolder();
  const { forecasts } = epikinJson(["forecast", "-", "--location", "06", "--out", "hub.csv", "--out", "page.html"], {
    cwd,
    input,
  });
  const lines = readFileSync(join(cwd, "hub.csv"), "utf8").trim().split(/\r?\n/);
  expect(lines[1]).toBe(`2021-04-24,wk inc case,0,2021-04-24,06,quantile,0.01,${forecasts[0].quantiles[0]}`);
  expect(readFileSync(join(cwd, "page.html"), "utf8")).toMatch(/80% interval[^]*Past forecasts, 4 weeks ahead/);
});

test("a column of week numbers is forecast in weeks", () => {
  const weeks = `week,cases\n${byWeek(simulatedWaves(105))
    .map((total, week) => `${week + 1},${total}\n`)
    .join("")}`;
  expect(epikinJson(["forecast", "-"], { input: weeks }).forecasts[0].targetEndDate).toBe(16);
});

test("a backtest of several regions is the same on any number of threads", () => {
  const rows = ["North", "South", "West"].flatMap((region, seed) =>
    simulatedWaves(105, seed).map((count, row) => `${series.time[row]},${region},${count}\n`),
  );
  const run = (threads: number) =>
    epikinJson(["backtest", "-", "--region", "all", "--threads", threads], {
      input: `date,region,cases\n${rows.join("")}`,
    });
  const one = run(1);
  expect(one.byRegion).toHaveLength(24);
  expect(run(2)).toEqual(one);
});
