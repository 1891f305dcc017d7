import { checkNumber } from "../errors/checks.ts";
import { notice, passedOn, type Notice } from "../errors/notice.ts";
import { option } from "../errors/option.ts";
import { countOf, formatNumber } from "../errors/wording.ts";
import { chooseSeed } from "../numerics/random.ts";
import type { Probabilities } from "./chain/chain.ts";
import { planDistancing, type Distancing } from "./distancing.ts";
import { defaultFirstCases, planFirstCases, type FirstCases } from "./first-cases.ts";
import { isRandomGraph, planGraph, type GraphPlan } from "./graph-plan.ts";
import { planImmunity, type Immunity } from "./immunity.ts";
import { checkOptionNames, type NetworkOptions, type NetworkSettings } from "./options.ts";
import { planReplay, type Replay } from "./replay.ts";

export const MOST_STEPS = 100_000;
export const MOST_RUNS = 10_000_000;
const MOST_KEPT_STEPS = 2_000_000;
const PAPER_STEPS = 49;

/** Everything that a run depends on but its index: checked, and plain enough to send to another thread. */
export interface Experiment extends Probabilities {
  plan: GraphPlan;
  /** Whether each run draws its own graph. */
  redraw: boolean;
  firstCases: FirstCases;
  immunity?: Immunity;
  distancing?: Distancing;
  replay?: Replay;
  steps: number;
  runs: number;
  seed: number;
  lag: number;
}

/** What the user should know about how a read graph is being used. */
function warnAboutUse({ graph, weighted }: NetworkOptions, { replay, steps }: Experiment): Notice[] {
  if (typeof graph !== "object") return [];
  const concerns = passedOn("data", graph.warnings);
  if (graph.contacts && !replay) {
    const meaning = weighted ? "all its recorded contacts are repeated in every step" : "it meets once in every step";
    concerns.push(
      notice(
        "data",
        "contacts-aggregated",
        `The timed contacts were aggregated: if a pair ever met, ${meaning}. That overstates spread; ${option("replay")} keeps the order in time.`,
      ),
    );
  } else if (graph.weights && !weighted && !replay) {
    concerns.push(
      notice(
        "data",
        "weights-unused",
        `The file's edge weights were not used, so every edge counts the same. Add ${option("weighted")} to use them.`,
      ),
    );
  }
  if (replay && steps >= replay.starts.length) {
    concerns.push(
      notice(
        "data",
        "record-repeated",
        `The record covers ${countOf(replay.starts.length - 1, "step")}, and is repeated to fill ${steps}.`,
        { steps },
      ),
    );
  }
  if (replay && steps < replay.starts.length - 1) {
    const whole = replay.starts.length - 1;
    concerns.push(
      notice(
        "data",
        "record-cut",
        `The runs end after ${formatNumber(steps)} of the record's ${countOf(whole, "step")}. For all of it, use ${option("steps", whole)}.`,
        { steps, whole },
      ),
    );
  }
  return concerns;
}

/** Checks the options once, and fills in their defaults. */
export function planExperiment(options: NetworkOptions): {
  experiment: Experiment;
  settings: NetworkSettings;
  concerns: Notice[];
} {
  checkOptionNames(options);
  const plan = planGraph(options);
  const read = typeof options.graph === "object" ? options.graph : undefined;
  const { weighted = false, transmission = 0.3, recovery = 0.05, waning = 0, runs = 100, lag = 0 } = options;
  const replay =
    options.replay === undefined ? undefined : planReplay(read?.contacts, options.replay, weighted, MOST_STEPS);
  const steps = options.steps ?? (replay ? replay.starts.length - 1 : PAPER_STEPS);
  const common = {
    transmission: checkNumber(option("transmission"), transmission, { min: 0, max: 1 }),
    recovery: checkNumber(option("recovery"), recovery, { min: 0, max: 1 }),
    waning: checkNumber(option("waning"), waning, { min: 0, max: 1 }),
    steps: checkNumber(option("steps"), steps, { min: 1, max: MOST_STEPS, whole: true }),
    runs: checkNumber(option("runs"), runs, { min: 1, max: MOST_RUNS, whole: true }),
    lag: checkNumber(option("lag"), lag, { min: 0, max: 1, whole: true }),
    seed: chooseSeed(options.seed),
  };
  const keepRule = { min: 0, max: Math.floor(MOST_KEPT_STEPS / steps), whole: true };
  const settings: NetworkSettings = {
    ...options,
    ...(plan.graph === "file" ? {} : plan),
    ...defaultFirstCases(options, plan.nodes),
    ...common,
    graph: plan.graph,
    keepRuns: Math.min(runs, checkNumber(option("keepRuns"), options.keepRuns ?? 10, keepRule)),
  };
  const distancing = planDistancing(options, plan, steps);
  if (distancing) Object.assign(settings, { distancingFrom: distancing.from, distancingTo: distancing.to });
  const firstCases = planFirstCases(settings, plan.nodes, read);
  const experiment: Experiment = {
    ...common,
    plan,
    redraw: isRandomGraph(plan) && !options.sameGraph,
    firstCases,
    immunity: planImmunity(options, firstCases, plan.nodes, read),
    distancing,
    replay,
  };
  return { experiment, settings, concerns: warnAboutUse(options, experiment) };
}
