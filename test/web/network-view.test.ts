import { describe, expect, test } from "vitest";
import { readGraph, startNetworkRun } from "../../src/index.ts";
import { fromFormat1 } from "../../web/link/format-1.ts";
import { experimentOf, networkCommand } from "../../web/network/experiment.ts";
import { recordRun } from "../../web/network/record-run.ts";
import { firstNetwork, networkShape } from "../../web/network/settings.ts";

const pairsOf = (ends: ArrayLike<number>) =>
  Array.from({ length: ends.length / 2 }, (_, edge) =>
    [ends[2 * edge], ends[2 * edge + 1]].sort((a, b) => a - b).join(),
  );

describe("the Network view", () => {
  test.each(["axial", "diamond", "square"] as const)("draws just the edges that a bare %s grid lacks", (neighbours) => {
    const options = { graph: "grid", side: 7, reach: 3, neighbours, steps: 1, seed: 2 } as const;
    const bare = new Set(pairsOf(startNetworkRun(options).edges()));
    const long = pairsOf(startNetworkRun({ ...options, longEdges: 200 }).edges()).filter((pair) => !bare.has(pair));
    expect(long).toHaveLength(200);
    expect(pairsOf(recordRun({ options: { ...options, longEdges: 200 } }).shape.edges)).toEqual(long);
  });

  test("keeps the meaning of a format 1 link: the paper's draws, and a replay's steps", async () => {
    const stored = { ...firstNetwork, graph: "file", replay: 1, paperDraws: true };
    const graph = await readGraph("time source target\n0 a b\n99 b c\n");
    const experiment = experimentOf(networkShape.parse(fromFormat1({ network: stored }).network), {
      graph,
      source: { name: "grid" },
    });
    expect(networkCommand(experiment!)).toMatch(/--graph \.\/grid --replay 1 .*--initial-fraction 0\.001 --steps 49 /);
    expect(startNetworkRun(experiment!.options).warnings.join()).toContain("49 of the record's 100 steps");
  });
});
