import { notice, type Notice } from "../errors/notice.ts";
import { option } from "../errors/option.ts";
import { countOf, formatNumber, formatPercent } from "../errors/wording.ts";
import { sum } from "../numerics/statistics.ts";
import type { EnsembleResult } from "./ensemble.ts";
import type { Experiment } from "./experiment.ts";
import type { NetworkExponents } from "./exponent-summary.ts";
import type { GraphStructure } from "./structure.ts";

/** Below this many new infections in a typical fitted step, the steps left out for having none bias the fit. */
const FEW_INFECTIONS = 5;
/** Above this share of the nodes infected in one step, a step is too coarse to stand for a rate. */
const LARGE_STEP = 0.1;
/** The share of infections after which an epidemic counts as over. */
const NEARLY_ALL = 0.99;
const NEARLY_WHOLE = 0.9;
/** Drawing again less often than this hardly moves a mean. */
const SELDOM = 0.01;

/** That the means hold for outbreaks that have a first case, where the paper's draws would often give none. */
export function noteRedraws({ firstCases: { fraction, atLeastOne }, immunity, plan }: Experiment): Notice[] {
  const chance = (1 - fraction) ** (plan.nodes - (immunity?.named.length ?? 0));
  if (!atLeastOne || chance < SELDOM) return [];
  const message = `Every run has at least one first case: the ${formatPercent(chance, 2)} of draws that give none are made again. To count those as runs, as the paper does, give ${option("initialFraction", fraction)}.`;
  return [notice("assumed", "first-cases-redrawn", message, { chance })];
}

/** What the runs' settings and their graph leave out. `crowded` runs had too many first cases for the share immune. */
export function warnAboutRuns(
  { runs, distancing, steps, firstCases }: Experiment,
  { unseeded, crowded }: { unseeded: number; crowded: number },
  { nodes, largestComponent }: GraphStructure,
): Notice[] {
  const concerns: Notice[] = [];
  if (runs === 1)
    concerns.push(
      notice(
        "sampling",
        "one-run",
        `One run has no standard deviation. Raise ${option("runs")} to see how much runs differ.`,
      ),
    );
  if (unseeded > 0) {
    const remedy = firstCases.fraction > 0 ? `Add ${option("atLeastOneCase")}, raise` : "Raise";
    concerns.push(
      notice(
        "sampling",
        "unseeded-runs",
        `${countOf(unseeded, "run")} of ${runs} began with no case, and ${unseeded === 1 ? "is" : "are"} counted in the means. ` +
          `${remedy} ${option("initialFraction")}, or use ${option("initialCluster")} or ${option("initialNodes")}.`,
        { unseeded, runs },
      ),
    );
  }
  if (crowded > 0) {
    concerns.push(
      notice(
        "model",
        "fewer-immune",
        `In ${countOf(crowded, "run")} of ${runs}, the first cases left too few nodes for ${option("initialImmune")}, so all the others started immune.`,
        { crowded, runs },
      ),
    );
  }
  if (distancing && (distancing.from > 1 || distancing.to < steps)) {
    concerns.push(
      notice(
        "model",
        "mixed-distancing",
        "The exponents are fitted across steps with and without distancing, so they also reflect that change.",
      ),
    );
  }
  if (largestComponent < NEARLY_WHOLE * nodes) {
    concerns.push(
      notice(
        "data",
        "graph-in-pieces",
        `The graph is in pieces: no case can reach more than ${countOf(largestComponent, "node")}. S counts those out of reach too, which raises κ.`,
        { largestComponent, nodes },
      ),
    );
  }
  return concerns;
}

/** Causes other than the graph that move the exponents. Each would move them on a fully mixed population too. */
export function warnAboutBias(
  { centre }: NetworkExponents,
  newInfections: EnsembleResult["mean"]["newInfections"],
  nodes: number,
): Notice[] {
  const concerns: Notice[] = [];
  const typical = Math.exp(centre.logNewInfections);
  if (typical < FEW_INFECTIONS) {
    concerns.push(
      notice(
        "model",
        "few-infections",
        `A typical fitted step has only ${formatNumber(typical, 2)} new infections, and steps with none are left out. That pulls γ and κ towards 0 on any graph, so compare them with those of ${option("graph", "erdos-renyi")} at the same size and degree, not with 1.`,
        { typical },
      ),
    );
  }
  const fastest = newInfections.reduce((most, count) => Math.max(most, count)) / nodes;
  // Shorter steps would make small counts smaller still.
  if (fastest > LARGE_STEP && typical >= FEW_INFECTIONS) {
    concerns.push(
      notice(
        "model",
        "coarse-steps",
        `${formatPercent(fastest, 2)} of the nodes are infected in one step, which is too coarse for the exponents to describe a rate. Divide ${option("transmission")}, ${option("recovery")} and any ${option("waning")} by 5, and multiply ${option("steps")} by 5.`,
        { share: fastest },
      ),
    );
  }
  let left = NEARLY_ALL * sum(newInfections);
  const end = newInfections.findIndex((count) => (left -= count) <= 0);
  const stragglers = sum(newInfections.slice(end + 1).map((count) => Math.min(1, count)));
  if (stragglers > end / 2) {
    concerns.push(
      notice(
        "model",
        "stragglers",
        `99% of the infections are over by step ${end}, but the few after it weigh as much in the fit, step for step. For the exponents of the main wave, use ${option("steps", end)}.`,
        { end },
      ),
    );
  }
  return concerns;
}
