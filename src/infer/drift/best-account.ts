// Which peak of the posterior a fit with drift reports.
import { standardDeviation, sum } from "../../numerics/statistics.ts";
import type { Peak, Settled } from "../methods/nested-laplace.ts";
import { bestPeak, indexOf } from "./search.ts";
import { CHANGE_COST, withSuddenChanges } from "./sudden-changes.ts";
import type { DriftTarget } from "./target.ts";

export interface Found {
  peak: Peak;
  /** The places of the searched numbers that were not let move. */
  held: number[];
  /** The steps of the sudden changes. */
  changes: number[];
}

/** Immunity explains the drift away if it leaves less than this share of the path's movement. */
const EXPLAINED = 0.5;
/** Above this share, no closer search would bring it down to that. */
const UNEXPLAINED = 0.75;
/** In the logarithm of the posterior. */
const CLEAR_GAIN = 2;
const NEGLIGIBLE_IMMUNITY = 0.02;
/** A path that moves less than this is as good as steady. */
const STEADY = 0.03;
/** A share this near to the median, in the logarithm, is as believable. */
const NEAR = 0.7;

/** How much the first path moves: the standard deviation of its shift over the time that the reports speak of. */
export function movementOf({ plan, pathsAt }: DriftTarget, { latent }: Settled): number {
  const { grid, firstInformed, paths } = plan;
  return paths.length > 0 ? standardDeviation(latent.subarray(pathsAt + firstInformed, pathsAt + grid.steps)) : 0;
}

/** The peak with the share let move. Null if moving it with only the paths' sizes lowers it and leaves the drift. */
function withFreeShare(target: DriftTarget, first: Peak, share: number, assumed: number[]): Peak | null {
  const rest = target.plan.searched.flatMap(({ isPathSize }, i) => (isPathSize || i === share ? [] : i));
  const rough = bestPeak(target, first, [...rest, ...assumed]);
  const leavesDrift = movementOf(target, rough) > Math.max(2 * STEADY, UNEXPLAINED * movementOf(target, first));
  return first.converged && leavesDrift && rough.point[share] < first.point[share]
    ? null
    : bestPeak(target, rough, assumed);
}

/**
 * Counts can always be fitted a little better by supposing that most infections went unseen, and that immunity turned
 * each wave. So a share reported that has only its default prior stays at that prior's median, unless immunity explains
 * the drift away or the counts argue against it. The target is left with the changes of the peak returned.
 */
export function bestAccount(target: DriftTarget, start: Settled): Found {
  const { searched, data, scale, scaled, walks, care, surveys, paths, population = Infinity } = target.plan;
  const share = indexOf(target, scale);
  const assumed = searched.flatMap(({ isAssumed }, i) => (isAssumed ? i : []));
  const finish = (peak: Peak, held: number[]): Found => ({ held, ...withSuddenChanges(target, peak, held) });
  // What is known of one series' share speaks of the others'.
  const isOpen = (name: string): boolean =>
    searched[indexOf(target, name)]?.prior.given === false ||
    walks.some(({ parameter, given }) => parameter.name === name && !given);
  const isKnown = share < 0 || !scaled.every(isOpen) || !!care?.isAnchored;
  if (isKnown || surveys.length > 0 || paths.length === 0) return finish(bestPeak(target, start, assumed), assumed);
  const first = bestPeak(target, start, [...assumed, share]);
  if (sum(data.streams[care?.anchor ?? 0].observed) / Math.exp(target.lower[share]) < NEGLIGIBLE_IMMUNITY * population)
    return finish(first, [...assumed, share]);
  const free = withFreeShare(target, first, share, assumed);
  if (!free || (first.converged && !free.converged)) return finish(first, [...assumed, share]);
  const [before, after] = [first, free].map((peak) => movementOf(target, peak));
  const lowered = first.point[share] - free.point[share];
  if (lowered < 0 || (after < STEADY && lowered < NEAR)) return finish(free, assumed);
  const wary = finish(first, [...assumed, share]);
  if (free.value < wary.peak.value - CHANGE_COST * wary.changes.length + CLEAR_GAIN || after > EXPLAINED * before)
    return wary;
  target.jumps.fill(0);
  return { peak: free, held: assumed, changes: [] };
}
