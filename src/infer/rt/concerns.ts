// What to know of an estimate of Rt, and whether it can bear a verdict.
import type { Notice } from "../../errors/notice.ts";
import { batchConcerns } from "../drift/concerns.ts";
import type { DriftFit } from "../drift/fit.ts";

export function transmissionConcerns(
  { target, peak }: DriftFit,
  misfits: Notice[],
): { isSound: boolean; concerns: Notice[] } {
  return { isSound: peak.converged, concerns: [...misfits, ...batchConcerns(target.plan)] };
}
