// The posterior's paths, from the steps of the fit to the days of the data.
import { randomNormal } from "d3-random";
import { careParameters } from "../../model/care.ts";
import { shiftBetween, shifted } from "../../model/drift.ts";
import { constant } from "../../model/expression.ts";
import { roleOf } from "../../model/parameter-roles.ts";
import { evaluateConstant, findParameter, resolveParameters } from "../../model/parameters.ts";
import { randomStream } from "../../numerics/random.ts";
import { writeTime } from "../../observe/clock.ts";
import { describePrior } from "../target/priors.ts";
import { drawPasts } from "./draws.ts";
import type { DriftFit } from "./fit.ts";
import { knotsOf, pastOf, rounded } from "./past.ts";
import { ONSET } from "./path.ts";
import type { DriftPlan } from "./plan.ts";
import { bandOf, mapBand, type Normals, type Posterior, type Snapshot } from "./posterior.ts";
import type { Band, Drift } from "./result.ts";
import { describeWalk } from "./walks.ts";

const DRAWS = 200;
/** The draws are part of the result, which must not depend on a seed. */
const SEED = 1;

/** The ends of the intervals that are reported, counted from the origin: days, or else steps. */
function momentsOf({ data, grid, firstInformed, runUp }: DriftPlan): { ends: number[]; length: number } {
  const length = data.dated ? 1 : grid.step;
  const count = Math.max(1, Math.ceil((data.duration - (firstInformed - runUp) * grid.step) / length - 1e-9));
  return { ends: Array.from({ length: count }, (_, k) => data.duration - (count - 1 - k) * length), length };
}

/** A quantity that is known in each step, at these times from the origin. */
export function bandAt(
  { grid, runUp }: DriftPlan,
  posterior: Posterior,
  read: (snapshot: Snapshot) => Normals,
  times: readonly number[],
  inflation: number,
): Band {
  const places = times.map((time) => Math.max(0, Math.min(grid.steps - 1.001, runUp + time / grid.step - 0.5)));
  const atTimes = (values: number[]): number[] =>
    places.map((place) => values[Math.floor(place)] * (1 - (place % 1)) + values[Math.floor(place) + 1] * (place % 1));
  const { estimate, lower, upper } = bandOf(posterior, read, inflation);
  return { estimate: atTimes(estimate), lower: atTimes(lower), upper: atTimes(upper) };
}

/** `inflation` multiplies the variances. */
export function overTime({ target, changes }: DriftFit, posterior: Posterior, inflation: number): Drift {
  const { plan } = target;
  const { model, data, grid, runUp, paths, searched, lag, timescale } = plan;
  const { ends, length } = momentsOf(plan);
  const middles = ends.map((end) => end - length / 2);
  const along = (read: (snapshot: Snapshot) => Normals, change: (value: number) => number = Math.exp): Band =>
    mapBand(bandAt(plan, posterior, read, middles, inflation), (value) => rounded(change(value)));
  const { centre } = posterior;
  // A parameter's path starts from a value that is estimated too, and each makes up for the other.
  const valuesAlong = (name: string, path: number): Band => {
    const parameter = findParameter(model, name);
    const firstIn = ({ point, latent }: Snapshot): number =>
      resolveParameters(model, target.parametersAt(point, latent))[name];
    const first = firstIn(centre);
    const read = (snapshot: Snapshot): Normals => {
      const [{ mean, variance }, offset] = [snapshot.paths[path], shiftBetween(parameter, first, firstIn(snapshot))];
      return { mean: Array.from(mean, (shift) => shift + (Number.isFinite(offset) ? offset : 0)), variance };
    };
    return along(read, (shift) => evaluateConstant(shifted(parameter, constant(first), constant(shift)), {}));
  };
  const ofCare = Object.values(careParameters(model, () => false)).flat();
  const onlyTransmission = paths.every((name, path) =>
    path === 0 ? name === null || roleOf(model, name) === "transmission" : ofCare.includes(name ?? ""),
  );
  const isSteady = model.parameters.every(({ course }) => !course) && model.triggers.length === 0;
  const immunity = along(
    (snapshot) => snapshot.immunity,
    (value) => Math.max(0, Math.min(plan.susceptible < Infinity ? 1 : Infinity, value)),
  );
  // Where few people are left, the logarithm of Rt is far from normal, and the product of its parts' ends is the nearer.
  const rtOf = (): Band => {
    const [rt, R0] = [
      along((snapshot) => snapshot.rt),
      bandOf(posterior, ({ reproduction }) => reproduction, inflation),
    ];
    const path = paths.length > 0 ? along((snapshot) => snapshot.paths[0]) : undefined;
    const ceiling = (k: number): number => rounded(Math.exp(R0.upper[0]) * (path?.upper[k] ?? 1) * immunity.upper[k]);
    return { ...rt, upper: rt.upper.map((end, k) => Math.max(rt.estimate[k], Math.min(end, ceiling(k)))) };
  };
  const normal = randomNormal.source(randomStream(SEED))();
  const draws = posterior.axes.length > 0 ? drawPasts(target, posterior, normal, inflation, DRAWS) : [];
  const timeOf = (elapsed: number): string | number =>
    writeTime(Number((data.origin + elapsed).toPrecision(12)), data.dated);
  return {
    time: ends.map(timeOf) as Drift["time"],
    informed: Math.max(1, ends.filter((end) => end <= data.duration - lag - timescale / 2).length),
    infections: along(({ infections }) => infections),
    rt: onlyTransmission && isSteady && Number.isFinite(centre.reproduction.mean[0]) ? rtOf() : null,
    immunity,
    paths: paths.map((parameter, path) => ({
      parameter,
      ...(parameter === null ? along((snapshot) => snapshot.paths[path]) : valuesAlong(parameter, path)),
    })),
    changes: changes.map((step) =>
      timeOf((step + 1 - runUp + Math.round((ONSET * timescale) / grid.step - 0.5)) * grid.step),
    ) as Drift["changes"],
    priors: Object.fromEntries([
      ...plan.walks.map((walk) => [walk.parameter.name, describeWalk(walk)]),
      ...searched.map(({ name, prior, scale }) => [name, describePrior(prior, scale)]),
    ]),
    knots: knotsOf(plan),
    best: pastOf(target, centre),
    draws: draws.map((draw) => pastOf(target, draw)),
  };
}
