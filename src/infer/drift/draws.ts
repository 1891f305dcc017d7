// Whole accounts of the past, drawn from the posterior of a fit with drift.
import { roleOf } from "../../model/parameter-roles.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Guess } from "../methods/nested-laplace.ts";
import { prepareAim } from "./aim.ts";
import type { Posterior, Snapshot } from "./posterior.ts";
import type { DriftTarget, Run } from "./target.ts";

const MOST_REDRAWS = 20;
/** A draw may use up this share of the people that the best fit leaves, and no more. */
const NEARLY_ALL = 0.98;

/** Each snapshot with its weight in a draw. The weights add up to 1. */
type Blend = { snapshot: Snapshot; weight: number }[];

function blendOf({ centre, axes }: Posterior, normal: () => number): Blend {
  const ends = axes.map((pair) => {
    const z = normal();
    return { snapshot: pair[Number(z > 0)], weight: Math.abs(z) / NORMAL_95 };
  });
  return [{ snapshot: centre, weight: 1 - sum(ends.map(({ weight }) => weight)) }, ...ends];
}

const blended = (blend: Blend, read: (snapshot: Snapshot) => number): number =>
  blend.reduce((total, { snapshot, weight }) => total + weight * read(snapshot), 0);

/** Points with their latent vectors. `inflation` multiplies the variance at each point. */
export function drawPasts(
  target: DriftTarget,
  posterior: Posterior,
  normal: () => number,
  inflation: number,
  count: number,
): Guess[] {
  const { centre } = posterior;
  const { model, grid, paths, susceptible } = target.plan;
  const last = grid.steps - 2;
  const infectedIn = (latent: Float64Array): number =>
    grid.step * sum(latent.subarray(0, target.pathsAt).map((x, i) => (i % grid.steps > last ? 0 : Math.exp(x))));
  // The logarithm of immunity's factor is taken as a power times that of the share of people who are left.
  const immunityIn = ({ run }: Snapshot): number => Math.min(0, run.detail?.immunity.values[last] ?? 0);
  const room = susceptible < Infinity ? susceptible : infectedIn(centre.latent) / -Math.expm1(immunityIn(centre));
  const leftAfter = (infected: number): number => Math.log(Math.max(1e-9, 1 - infected / room));
  const counts = new Map([centre, ...posterior.axes.flat()].map((own) => [own, infectedIn(own.latent)]));
  const countIn = (snapshot: Snapshot): number => counts.get(snapshot) ?? NaN;
  const powerIn = (snapshot: Snapshot): number =>
    susceptible < Infinity ? immunityIn(snapshot) / leftAfter(countIn(snapshot)) || 0 : 1;
  const makesUp = paths.length > 0 && (paths[0] === null || roleOf(model, paths[0]) === "transmission");
  const aim = prepareAim(target, centre);
  const { entries, units, reports } = target.linearize(centre.point, centre.latent) as Run;
  target.smoother.filter();

  const draw = (): Guess & { ends: number[] } => {
    const deviations = target.smoother.deviations(normal);
    const near = centre.latent.map((x, i) => x + Math.sqrt(inflation) * units[i] * (deviations[entries[i]] ?? 0));
    const ends = aim.streams.map(
      (index) => Math.sqrt(inflation) * (deviations[reports[index].readings.at(-1) ?? -1] ?? 0),
    );
    for (let attempt = 0; attempt < MOST_REDRAWS; attempt++) {
      const blend = blendOf(posterior, normal);
      const point = centre.point.map((_, i) => blended(blend, (snapshot) => snapshot.point[i]));
      if (point.some((x, i) => x < target.lower[i] - 1e-9 || x > target.upper[i] + 1e-9)) continue;
      const latent = near.map((x, i) => x - centre.latent[i] + blended(blend, (snapshot) => snapshot.latent[i]));
      const left = leftAfter(infectedIn(latent));
      if (!(room > 0 && room < Infinity)) return { point, latent, ends };
      if (left < leftAfter(countIn(centre)) + Math.log(1 - NEARLY_ALL)) continue;
      // The data fix transmission times immunity's factor. The factor is far from linear between two snapshots, so the
      // last level of transmission makes up the difference.
      const slope = -powerIn(centre) / Math.max(room - countIn(centre), 1e-9 * room);
      const linear =
        blended(blend, immunityIn) + slope * countIn(centre) * Math.log(infectedIn(near) / countIn(centre));
      const power = Math.exp(blended(blend, (snapshot) => Math.log(powerIn(snapshot)))) || 0;
      if (makesUp) latent[target.pathsAt + last] += linear - power * left;
      return { point, latent, ends };
    }
    return { point: centre.point, latent: near, ends };
  };
  // All are drawn first, since a correction overwrites the tape.
  return Array.from({ length: count }, draw).map((each) => aim.correct(each, each.ends));
}
