// The epidemic on graphs, with exponent fitting included, on one thread unless stated.
import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { readGraph, simulateNetwork } from "../../dist/index.js";
import { threadRunner } from "../../dist/node.js";
import { checkAnswer, cli, measureProcess, median, scratch, secondsPerCall, versus } from "../measure.js";

const paper = {
  transmission: 0.3,
  recovery: 0.05,
  waning: 0.01,
  initialFraction: 0.001,
  steps: 49,
  seed: 1,
  equations: false,
};

/** A grid's edges as text, one row of the grid at a time. */
function* gridEdges(side) {
  for (let row = 0; row < side; row++) {
    let text = "";
    for (let node = row * side; node < (row + 1) * side; node++) {
      if ((node + 1) % side > 0) text += `${node} ${node + 1}\n`;
      if (row + 1 < side) text += `${node} ${node + side}\n`;
    }
    yield text;
  }
}

/** The peers time one run, so ours is a call's time over its runs. The answers must agree to within `margin`. */
async function compare(peer, options, margin) {
  let result;
  const { ratio, seconds, check } = await versus(
    peer,
    async () => (result = await simulateNetwork({ ...paper, ...options })),
    3,
  );
  checkAnswer("the mean final number infected", result.mean.I[49], check, margin);
  return { value: ratio * options.runs, note: `${((1000 * seconds) / options.runs).toPrecision(3)} ms a run` };
}

async function threadGain() {
  const runner = threadRunner({ threads: 2 });
  const time = async (control) => {
    const start = performance.now();
    const { exponents } = await simulateNetwork({ ...paper, runs: 50_000 }, control);
    return { milliseconds: performance.now() - start, gamma: exponents.gamma.mean };
  };
  try {
    await time({ runner });
    const gains = [];
    for (let round = 0; round < 5; round++) {
      const [one, two] = [await time(), await time({ runner })];
      checkAnswer("gamma on two threads", two.gamma, one.gamma, 0);
      gains.push(one.milliseconds / two.milliseconds);
    }
    return median(gains);
  } finally {
    runner.close();
  }
}

function memoryRow(work, ...graph) {
  const { megabytes, seconds, output } = measureProcess(
    cli,
    "network",
    "--graph",
    ...graph,
    "--runs",
    1,
    "--seed",
    1,
    "--json",
  );
  checkAnswer("edges", JSON.parse(output).edges, 2e7, 1e4);
  return { work, value: megabytes, unit: "MB", atMost: 2000, note: `${seconds.toPrecision(2)} s for the command` };
}

export default async function* () {
  const graphTool = ["grid_graph_tool.py", "grid"];
  yield {
    work: "100 × 100 grid",
    unit: "× graph-tool",
    atLeast: 30,
    goal: 100,
    ...(await compare(graphTool, { runs: 2000 }, 150)),
  };
  const large = await compare(["grid_loop.c", "grid-large"], { side: 1000, runs: 20 }, 9000);
  yield { work: "1000 × 1000 grid", unit: "× the C loop", atLeast: 4, goal: 15, ...large };
  const graph = await readGraph([...gridEdges(100)].join(""));
  yield {
    work: "100 × 100 grid read as an edge list",
    unit: "× graph-tool",
    atLeast: 15,
    ...(await compare(graphTool, { graph, runs: 200 }, 200)),
  };
  yield { work: "Two threads, 50,000 runs", value: await threadGain(), unit: "× one thread", atLeast: 1.7 };
  const mixture = await secondsPerCall(() => simulateNetwork({ ...paper, graph: "mixture", runs: 10 }), 0.3);
  yield { work: "Gaussian mixture of 10,000, drawn for each run", value: 100 * mixture, unit: "ms a run" };

  const path = join(scratch, "grid.txt");
  const file = openSync(path, "w");
  for (const text of gridEdges(3163)) writeSync(file, text);
  closeSync(file);
  yield memoryRow("10 million nodes, 20 million edges: a grid", "grid", "--side", 3163);
  yield memoryRow("10 million nodes, 20 million edges: read from a file", path);
}
