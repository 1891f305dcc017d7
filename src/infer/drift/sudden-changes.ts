// A lockdown is a step among slow changes. A path of one size would blur it, and wander too much elsewhere, so each
// step that the data call for is given room of its own: a generation or so in which the path may move far.
import { KNOWN } from "../../numerics/gaussian/tape.ts";
import { climbNested, type Peak, settle } from "../methods/nested-laplace.ts";
import type { DriftPlan } from "./plan.ts";
import { type DriftTarget, PROBE } from "./target.ts";

/** The variance of a sudden change in the logarithm of transmission. */
const SIZE = 0.6 ** 2;
/** The standard deviation of its moment, in generation times. */
const BLUR = 0.5;
/** Minus the logarithm of the prior odds of one in any given generation. */
export const CHANGE_COST = 4;
/**
 * Where only the path is wanted, a change that is wrongly added costs little, so each may be a little slower and is more
 * readily believed.
 */
const FOR_A_PATH = { blur: 0.7, cost: 3 };
const FOR_EVIDENCE = { blur: BLUR, cost: CHANGE_COST };
const rulesOf = ({ plan }: DriftTarget): typeof FOR_A_PATH => (plan.pathOnly ? FOR_A_PATH : FOR_EVIDENCE);
/** Changes are looked for with the path this much calmer, as it would be once they were allowed for. */
const CALMER = 0.5;
const MOST_CHANGES = 4;
/** The most that a climb is expected to add to the logarithm of the posterior. */
const [SHORT_CLIMB, LONG_CLIMB] = [2, 6];

/** Until a change has shown for a week, and in two counts, it cannot be told from a holiday. */
function latestShown({ data, grid, runUp, lag }: DriftPlan): number {
  const [{ begins, ends }] = data.streams;
  const weekAgo = data.dated ? ends[ends.length - 1] - 7 : Infinity;
  return runUp + (Math.min(begins[begins.length - 2], weekAgo) - lag) / grid.step;
}

/** The step at which a sudden change would gain the most, with that gain in the log-likelihood. */
function likeliestStep(target: DriftTarget, point: number[], latent: Float64Array): { step: number; gain: number } {
  const { smoother, plan, jumps } = target;
  const probes = new Int32Array(plan.grid.steps).fill(KNOWN);
  const latest = plan.pathOnly ? latestShown(plan) : Infinity;
  let best = { step: -1, gain: 0 };
  if (!target.linearize(point, latent, { probes })) return best;
  smoother.filter();
  const [means, variances] = [smoother.means(), smoother.variances()];
  probes.forEach((probe, step) => {
    if (probe === KNOWN || jumps[step] > 0 || step > latest) return;
    const [score, information] = [means[probe] / PROBE, Math.max(0, PROBE - variances[probe]) / PROBE ** 2];
    const gain = ((SIZE * score ** 2) / (1 + SIZE * information) - Math.log1p(SIZE * information)) / 2;
    if (gain > best.gain) best = { step, gain };
  });
  return best;
}

/** The peak once a change is added, or the old one if a climb could not pay for the change. */
function peakWithChange(target: DriftTarget, peak: Peak, calm: number[], held: number[]): Peak {
  const { cost } = rulesOf(target);
  const [calmer, same] = [calm, peak.point].map((point) => settle(target, point, peak.latent));
  const [calmerValue, sameValue] = [calmer?.value ?? -Infinity, same?.value ?? -Infinity];
  // Where a calmer path is clearly worse even now, the data hold its size, and a climb adds little.
  const isHeld = !!calmer && calmerValue < sameValue - cost;
  if (isHeld && target.plan.pathOnly) return { ...peak, ...same, converged: peak.converged && !!same?.converged };
  const start = calmerValue >= sameValue ? calmer : same;
  const couldPay = start && start.value + (isHeld ? SHORT_CLIMB : LONG_CLIMB) > peak.value + cost;
  return couldPay ? climbNested(target, start, held, peak) : peak;
}

/** Adds sudden changes to the target for as long as each pays its cost, and returns the peak with them and their steps. */
export function withSuddenChanges(target: DriftTarget, first: Peak, held: number[]): { peak: Peak; changes: number[] } {
  const { plan, jumps } = target;
  const rules = rulesOf(target);
  const blur = (rules.blur * plan.timescale) / plan.grid.step;
  const changes: number[] = [];
  let peak = first;
  while (changes.length < MOST_CHANGES && plan.paths.length > 0) {
    const calm = peak.point.map((x, i) =>
      plan.searched[i].isPathSize ? Math.max(target.lower[i], x + Math.log(CALMER)) : x,
    );
    const { step, gain } = likeliestStep(target, calm, peak.latent);
    if (gain < rules.cost / 2) break;
    const before = jumps.slice();
    for (let near = Math.max(0, Math.ceil(step - 2 * blur)); near <= step + 2 * blur && near < jumps.length; near++)
      jumps[near] += (SIZE * Math.exp(-(((near - step) / blur) ** 2) / 2)) / (blur * Math.sqrt(2 * Math.PI));
    const next = peakWithChange(target, peak, calm, held);
    if (next.value < peak.value + rules.cost || (peak.converged && !next.converged)) {
      jumps.set(before);
      break;
    }
    peak = next;
    changes.push(step);
  }
  return { peak, changes: changes.sort((a, b) => a - b) };
}
