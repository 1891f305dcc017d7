import type { Estimate } from "../../numerics/estimate.ts";
import type { Optimum } from "./optimum.ts";
import { valueOf, type Unknown } from "./unknowns.ts";

/** A bound that means something, such as a share or an order of 1, as opposed to one set wide so as not to matter. */
export function naturalBound({ role, scale, min, max }: Unknown, side: "lower" | "upper"): number | undefined {
  const bound = side === "lower" ? min : max;
  return role === "reporting" || scale.transform === "linear" || (scale.transform === "asinh" && bound === 0) ? bound : undefined;
}

/** Whether a coordinate sits on one of its limits. */
export function limitReached({ scale }: Unknown, coordinate: number): "lower" | "upper" | undefined {
  return coordinate - scale.lower < 1e-6 ? "lower" : scale.upper - coordinate < 1e-6 ? "upper" : undefined;
}

/** Each estimate with its profile interval. An open end is the parameter's natural bound if it has one, and else null. */
export function parameterEstimates({ problem, point, profiles }: Optimum): Record<string, Estimate> {
  const estimates: Record<string, Estimate> = {};
  problem.unknowns.forEach((unknown, i) => {
    if (unknown.role === "weekday") return;
    const endOf = (side: "lower" | "upper"): number | null => {
      const end = profiles?.ends[i]?.[side === "lower" ? 0 : 1];
      if (!profiles || !end) return null;
      const seen = [point, end.point, ...profiles.region.inside].map((inside) => inside[i]);
      const furthest = side === "lower" ? Math.min(...seen) : Math.max(...seen);
      return end.open || limitReached(unknown, furthest) === side ? (naturalBound(unknown, side) ?? null) : valueOf(unknown, furthest);
    };
    estimates[unknown.name] = { estimate: valueOf(unknown, point[i]), lower: endOf("lower"), upper: endOf("upper") };
  });
  return estimates;
}
