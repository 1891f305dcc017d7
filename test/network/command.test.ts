import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { epikin, epikinJson, scratchFolder } from "../support/command.ts";

test("a seed gives the same result on one thread and on two", () => {
  const words = ["network", "--graph", "erdos-renyi", "--runs", 40, "--seed", 5, "--snapshots", 9];
  expect(epikinJson([...words, "--threads", 2])).toEqual(epikinJson([...words, "--threads", 1]));
});

test("a piped graph is reported on, and its labels stay text in the page", () => {
  const cwd = scratchFolder();
  const words = [
    "network",
    "--graph",
    "-",
    "--initial-nodes",
    "<b>",
    "--transmission",
    1,
    "--recovery",
    1,
    "--steps",
    2,
  ];
  const { stdout, status } = epikin([...words, "--out", "a.html", "--out", "a.csv"], {
    cwd,
    input: "<b> c\nc d\nc d\n",
  });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/3 nodes, 2 edges[^]*1 repeated edge/)]);
  expect(readFileSync(join(cwd, "a.html"), "utf8")).toMatch(/&lt;b&gt;[^]*The first run at step 2/);
  expect(readFileSync(join(cwd, "a.csv"), "utf8")).toMatch(/^step,S,I,R,newInfections,.*\s+0,2,1,0,0,.*\s+1,1,1,1,1,/);
});

test("the model file that is written solves to the curve that is reported", () => {
  const cwd = scratchFolder();
  const { equations } = epikinJson(["network", "--waning", 0.01, "--seed", 1, "--model-out", "grid.yaml"], { cwd });
  expect(epikinJson(["simulate", "grid.yaml", "--until", 49], { cwd }).states.I).toEqual(
    equations.power.I.map((count: number) => expect.closeTo(count, 1)),
  );
});

test("a sweep takes option names as flags spell them", () => {
  const { varied, points } = epikinJson([
    "network",
    "--graph",
    "mixture",
    "--nodes",
    500,
    "--runs",
    2,
    "--seed",
    1,
    "--vary",
    "long-edges=0,30",
  ]);
  expect([varied, points[1].edges - points[0].edges]).toEqual([["longEdges"], 30]);
});

test("both kinds of sweep take long edges on a grid and the immune", () => {
  const common = [
    "--side",
    20,
    "--runs",
    3,
    "--seed",
    1,
    "--immune-nodes",
    "3,4",
    "--initial-fraction",
    0.001,
    "--at-least-one-case",
  ];
  const vary = ["--vary", "long-edges=0,30", "--vary", "initial-immune=0,0.3"];
  const { points } = epikinJson(["network", ...common, ...vary]);
  const { rows } = epikinJson(["sweep", "network", ...common, ...vary]);
  const one = epikinJson(["network", ...common, "--long-edges", 30, "--initial-immune", 0.3]);
  expect([points[0].edges, one.edges, one.mean.R[0]]).toEqual([760, 790, 120]);
  expect(one.diameter).toBeLessThan(38);
  expect([points[3].summary, rows[3]]).toMatchObject([one.summary, one.summary]);
});

test.each([
  [["--graph", "mixtrue"], /Did you mean "mixture"/],
  [["--transmission", "0", "--model-out", "m.yaml"], /no model for --model-out.*fewer than 5 steps/],
  [["--column-roles", "t,i,j"], /--column-roles applies to a graph file/],
  [["--graph", "edges.csv", "--out", "edges.csv"], /would overwrite/],
])("%j exits with 2 and says why", (words, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "edges.csv"), "a,b\n");
  expect(epikin(["network", ...words], { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
