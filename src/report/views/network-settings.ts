import { countOf, formatNumber, formatPercent, listWords } from "../../errors/wording.ts";
import type { NetworkSettings } from "../../network/options.ts";

const graphNames: Record<NetworkSettings["graph"], string> = {
  grid: "a grid",
  mixture: "a Gaussian mixture graph",
  "erdos-renyi": "an Erdős-Rényi graph",
  "watts-strogatz": "a Watts-Strogatz graph",
  "barabasi-albert": "a Barabási-Albert graph",
  file: "a contact graph",
};

export function graphName({ graph }: NetworkSettings): string {
  return graphNames[graph];
}

/** The settings as labelled facts, leaving out any that a sweep varies. */
export function settingFacts(
  settings: NetworkSettings,
  varied: readonly string[] = [],
): [label: string, value: string][] {
  const fixed: Partial<NetworkSettings> = Object.fromEntries(
    Object.entries(settings).filter(([name]) => !varied.includes(name)),
  );
  const named = (...names: (keyof NetworkSettings)[]): string[] =>
    names.flatMap((name) => {
      const [value, words] = [fixed[name], name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)];
      return value === true ? words : value === undefined || value === false ? [] : `${words} ${value}`;
    });
  const { initialFraction, initialNodes, initialCluster, distancing, distancingEdges, distancingFrom, distancingTo } =
    fixed;
  const firstCases = [
    initialFraction !== undefined && `each node with probability ${initialFraction}`,
    initialNodes !== undefined &&
      (initialNodes.length > 5 ? countOf(initialNodes.length, "named node") : initialNodes.join(", ")),
    initialCluster !== undefined &&
      (initialCluster === 1 ? !initialNodes && "one random node" : `a cluster of ${formatNumber(initialCluster)}`),
  ].filter((part) => part !== false);
  const removed = `${distancing === undefined ? "a share" : formatPercent(distancing)} of ${distancingEdges === "long" ? "long " : ""}edges`;
  const facts: [string, string][] = [
    [
      "Graph",
      named(
        "side",
        "neighbours",
        "reach",
        "wrap",
        "nearest",
        "longEdges",
        "degree",
        "rewiring",
        "sameGraph",
        "weighted",
        "replay",
      ).join(", "),
    ],
    ["Chances per step", named("transmission", "recovery", "waning").join(", ")],
    ["First cases", listWords(firstCases)],
    [
      "Distancing",
      distancingFrom === undefined ? "" : `${removed} removed in steps ${distancingFrom} to ${distancingTo}`,
    ],
    [
      "Runs",
      [formatNumber(settings.runs), ...named("steps", "seed"), ...(settings.lag ? named("lag") : [])].join(", "),
    ],
  ];
  return facts.filter(([, value]) => value !== "");
}

export const exponentCaveat =
  "Mass action has γ = κ = 1. The exponents describe these runs, not the graph alone: they also change with the chances, the first cases and the number of steps.";
