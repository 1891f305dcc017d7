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

function listNodes(labels: readonly (string | number)[]): string {
  return labels.length > 5 ? countOf(labels.length, "named node") : labels.join(", ");
}

function describeImmune({ initialImmune, immuneNodes = [] }: Partial<NetworkSettings>): string {
  // A bare "3" would read as a count.
  const areNumbers = immuneNodes.length <= 5 && /^\d/.test(String(immuneNodes[0]));
  const named = `${areNumbers ? (immuneNodes.length > 1 ? "nodes " : "node ") : ""}${listNodes(immuneNodes)}`;
  if (!initialImmune) return named;
  const share = `${formatPercent(initialImmune)} of all nodes`;
  return immuneNodes.length > 0 ? `${named}, and others to make up ${share}` : share;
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
  const isRedrawn = fixed.atLeastOneCase && !initialNodes?.length && !settings.initialCluster;
  const chance = initialFraction === undefined ? "by chance" : `with probability ${initialFraction}`;
  const firstCases = [
    (initialFraction !== undefined || isRedrawn === true) &&
      `each node ${chance}${isRedrawn ? ", drawn again if that gives none" : ""}`,
    initialNodes !== undefined && listNodes(initialNodes),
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
    ["Immune at the start", describeImmune(fixed)],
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
