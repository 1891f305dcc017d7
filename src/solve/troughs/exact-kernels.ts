import { lawNamed } from "../../model/laws/law-table.ts";
import { tabulated } from "../../numerics/polynomial.ts";
import { findRoot } from "../../numerics/roots.ts";
import type { ExactKernels } from "../../numerics/steppers/far-past.ts";
import { profileOf, stayOf, type ValuedLaw } from "../age-functions.ts";

/** One reading of a kernel, as in `Bank`. */
export interface Reading {
  decline?: boolean;
  beyond?: number;
}

/** The age by which this share of stays has ended. */
function quantile(law: ValuedLaw, share: number): number {
  const { survival } = stayOf(law);
  const excess = (octave: number): number => survival(2 ** octave) - 1 + share;
  return 2 ** (excess(-60) <= 0 ? -60 : excess(60) >= 0 ? 60 : findRoot(excess, -60, 60, 1e-3));
}

/**
 * A bank's kernel as plain functions of age. Nothing where its spectrum is a known mixture, whose weights are positive
 * and whose tail is right, unless a window cuts it off.
 */
export function exactKernels(
  survival: ValuedLaw | undefined,
  profile: ValuedLaw | undefined,
  readings: readonly Reading[],
): ExactKernels | undefined {
  const laws = [survival, profile].filter((law) => law !== undefined);
  const edges = readings.flatMap(({ beyond }) => beyond ?? []);
  if (laws.length === 1 && "spectrum" in lawNamed(laws[0].name) && edges.length === 0) return undefined;
  const reach = edges.length > 0 ? Math.max(...edges) : Infinity;
  const bodies = laws
    .filter(({ name }) => lawNamed(name).form !== "profile")
    .map((law) => [0.2, 0.5, 0.8].map((share) => quantile(law, share)));
  const width = Math.min(reach / 4, ...bodies.map(([early, , late]) => (late - early) / 2));
  const stays = survival ? stayOf(survival).survival : (): number => 1;
  const weight = profile ? profileOf(profile).density : (): number => 1;
  const kernels = readings.map(({ decline, beyond = 0 }) =>
    decline && survival
      ? profileOf(survival).density
      : (age: number): number => stays(age + beyond) * weight(age + beyond),
  );
  const ages = [width, ...bodies.map(([, median]) => Math.max(width, median))];
  return {
    kernels: kernels.map((kernel) => tabulated(kernel, width / 4)),
    heights: kernels.map((kernel) => Math.max(...ages.map((age) => kernel(age)))),
    width,
    summit: Math.max(0, ...bodies.map(([, , late]) => late)),
    reach,
  };
}
