import type { Minimum } from "../../numerics/damped-newton.ts";
import type { Problem } from "./problem.ts";
import { climb } from "./scoring.ts";
import { findStarts, pointOf } from "./starts.ts";
import { needsSolving } from "./unknowns.ts";

/** Each start is followed only this far before the best is followed to the end. */
const SCOUTING = { tolerance: 2e-3, maxIterations: 30 };

export interface SearchOptions {
  /** The user's starting values. They count as one of the starts. */
  start?: Record<string, number>;
  starts?: number;
  /** More places to start from: the optima of the simpler models that this one contains. */
  inherited: Record<string, number>[];
}

/** The local optima reached from several starts, best first. Empty if the model could be solved at none of them. */
export function searchOptima(problem: Problem, { start, starts, inherited }: SearchOptions): Minimum[] {
  const unknowns = problem.unknowns.filter(needsSolving);
  const usual = 2 + unknowns.length + 3 * unknowns.filter(({ role }) => role === "moment").length;
  const wanted = (starts ?? usual) - (start ? 1 : 0);
  const points = [...(start ? [start] : []), ...inherited].map((values) => pointOf(problem, values));
  if (wanted > 0) points.push(...findStarts(problem, wanted));
  const optima = points
    .map((point) => climb(problem, point, points.length > 1 ? SCOUTING : {}))
    .filter(({ value }) => value < Infinity)
    .sort((a, b) => a.value - b.value);
  if (points.length > 1 && optima.length > 0) optima[0] = climb(problem, optima[0].point, { damping: 1e-6 });
  return optima;
}
