import { checkChoice } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import type { RunControl } from "../numerics/jobs.ts";
import { chooseSeed } from "../numerics/random.ts";
import type { EnsembleSummary } from "./ensemble.ts";
import { planExperiment } from "./experiment.ts";
import type { NetworkExponents } from "./exponent-summary.ts";
import { type NetworkOptions, type NetworkSettings } from "./options.ts";
import { simulateNetwork } from "./simulate-network.ts";

export const MOST_SWEEP_POINTS = 1000;

/** The numeric options that a sweep can vary. */
export const variableOptions = [
  "transmission",
  "recovery",
  "waning",
  "nearest",
  "longEdges",
  "reach",
  "side",
  "nodes",
  "degree",
  "rewiring",
  "distancing",
  "initialFraction",
  "initialCluster",
  "initialImmune",
  "steps",
] as const;
export type VariableOption = (typeof variableOptions)[number];

export interface NetworkSweepOptions extends NetworkOptions {
  /** The values of each option to vary. Every combination is run, the first option changing fastest. */
  vary: Partial<Record<VariableOption, number[]>>;
}

export interface SweepPoint {
  /** In the order of `varied`. */
  values: number[];
  nodes: number;
  edges: number;
  summary: EnsembleSummary;
  exponents: NetworkExponents | null;
}

export interface NetworkSweepResult {
  varied: VariableOption[];
  /** Those of the first point. */
  settings: NetworkSettings;
  seed: number;
  points: SweepPoint[];
  warnings: string[];
}

function checkVaried({ vary, ...options }: NetworkSweepOptions): [VariableOption, number[]][] {
  const entries = Object.entries(vary ?? {}).map(([given, values]): [VariableOption, number[]] => {
    const name = checkChoice("option to vary", given, variableOptions);
    if (!Array.isArray(values) || values.length === 0)
      throw new InputError(`${option("vary")} gives no values for ${name}.`);
    if (options[name] !== undefined) throw new InputError(`${option(name)} is both set and varied. Leave one out.`);
    return [name, values];
  });
  if (entries.length === 0)
    throw new InputError(`Name an option to vary, as in ${option("vary", { transmission: [0.1, 0.2, 0.3] })}.`);
  const count = entries.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_SWEEP_POINTS) {
    throw new InputError(
      `${option("vary")} makes ${count} combinations, over the limit of ${MOST_SWEEP_POINTS}. Give fewer values.`,
    );
  }
  return entries;
}

/**
 * How the exponents depend on the epidemic or the graph, as in figures 7 and 10 of Taghvaei et al. (2020).
 * All points share the seed, so each equals `simulateNetwork` with its values.
 */
export async function sweepNetwork(
  options: NetworkSweepOptions,
  control: RunControl = {},
): Promise<NetworkSweepResult> {
  const entries = checkVaried(options);
  const varied = entries.map(([name]) => name);
  const seed = chooseSeed(options.seed);
  const combinations = entries.reduce<number[][]>(
    (earlier, [, values]) => values.flatMap((value) => earlier.map((others) => [...others, value])),
    [[]],
  );
  const common = { ...options, vary: undefined, seed, keepRuns: 0, snapshots: false, equations: false };
  const optionsAt = (values: number[]): NetworkOptions => ({
    ...common,
    ...Object.fromEntries(varied.map((name, index) => [name, values[index]])),
  });
  // Planning every point first finds a bad value before any long work.
  const [settings] = combinations.map((values) => planExperiment(optionsAt(values)).settings);
  const points: SweepPoint[] = [];
  const warned = new Map<string, string[]>();
  for (const values of combinations) {
    const onProgress = (done: number, runs: number): void =>
      control.onProgress?.(points.length * runs + done, combinations.length * runs);
    const { nodes, edges, summary, exponents, warnings } = await simulateNetwork(optionsAt(values), {
      ...control,
      onProgress,
    });
    points.push({ values, nodes, edges, summary, exponents });
    const place = varied.map((name, index) => `${name} = ${values[index]}`).join(", ");
    for (const warning of warnings) warned.set(warning, [...(warned.get(warning) ?? []), place]);
  }
  const warnings = [...warned].map(([warning, places]) =>
    places.length === points.length ? warning : `At ${places.join("; ")}: ${warning}`,
  );
  return { varied, settings, seed, points, warnings };
}
