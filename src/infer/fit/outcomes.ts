import { notice, type Notice } from "../../errors/notice.ts";
import { turnoverOf } from "../../model/closed-population.ts";
import { mainParameter, totalOfRole } from "../../model/parameter-roles.ts";
import { resolveParameters, type Values } from "../../model/parameters.ts";
import { sum } from "../../numerics/statistics.ts";
import { reproduction } from "../../solve/reproduction.ts";
import { prepareSolver } from "../../solve/prepare-solver.ts";
import { delayAt, stillAwaited } from "../../observe/delay.ts";
import { derivedIntervals } from "../methods/derived-intervals.ts";
import type { Shifts } from "../methods/widening.ts";
import type { Optimum } from "./optimum.ts";
import { isUnsolvable, type Problem } from "../target/problem.ts";
import type { Fit, Outcomes } from "./result.ts";

type Quantities = Record<keyof Outcomes, number | null>;
type Course = Pick<Quantities, "peak" | "peakTime" | "finalSize" | "finalCount">;

/** How far the model is followed, in lengths of the data, until the outbreak has ended. */
const HORIZONS = [3, 30];
const STEPS_IN_THE_DATA = 200;
const LATER_STEP_RATIO = 1.01;
/** An outbreak has ended when doubling the time adds less than this share to its size. */
const ENDED = 0.01;
const NO_COURSE: Course = { peak: null, peakTime: null, finalSize: null, finalCount: null };

const totalCounted = ({ data }: Problem): number => sum(data.streams[0].series.values.map((value) => value ?? 0));

function gridTo(horizon: number, { model, data }: Problem): number[] {
  const shares = Array.from({ length: STEPS_IN_THE_DATA + 1 }, (_, step) => step / STEPS_IN_THE_DATA);
  for (let share = LATER_STEP_RATIO; share < horizon; share *= LATER_STEP_RATIO) shares.push(share);
  return shares.map((share) => model.start + share * data.duration);
}

/** The top of the parabola through the highest point and its neighbours. Infinite if the curve is still at its top at the end. */
function peakOf(times: number[], levels: Float64Array): Pick<Course, "peak" | "peakTime"> {
  const top = levels.reduce((best, level, i) => (level > levels[best] ? i : best), 0);
  if (levels[levels.length - 1] > 0.999 * levels[top]) return { peak: Infinity, peakTime: Infinity };
  if (top === 0) return { peak: levels[0], peakTime: times[0] };
  const [rise, fall] = [top - 1, top].map((i) => (levels[i + 1] - levels[i]) / (times[i + 1] - times[i]));
  const bend = (fall - rise) / (times[top + 1] - times[top - 1]);
  const slope = rise + bend * (times[top] - times[top - 1]);
  return { peak: levels[top] - slope ** 2 / (4 * bend), peakTime: times[top] - slope / (2 * bend) };
}

/** The outbreak's peak and size at a point. What the model does not reach in time is infinite. */
function prepareCourse(problem: Problem, names: string[]): (point: readonly number[], parameters: Values) => Course {
  const { model, data, observes } = problem;
  const { incidence, prevalence } = model.observe;
  const counted = data.streams[0].series.kind === "incidence" ? observes[0] : undefined;
  const flows = [...new Set([incidence, counted].filter((flow) => flow !== undefined))];
  const solve = prepareSolver(model, {
    names,
    readings: [...flows.map((total) => ({ total })), ...(prevalence ? [{ value: prevalence }] : [])],
  });
  const countedSoFar = totalCounted(problem);
  const { delay } = data.streams[0];
  const grids = HORIZONS.map((horizon) => gridTo(horizon, problem));
  return (point, parameters) => {
    let course = NO_COURSE;
    for (const times of grids) {
      const readings = solve(
        names.map((name) => parameters[name]),
        times,
      );
      const half = times.findIndex((time) => time >= (times[0] + times[times.length - 1]) / 2);
      const sizeOf = (flow: string): number => {
        const totals = readings[flows.indexOf(flow)];
        const total = totals[totals.length - 1];
        return Math.abs(total - totals[half]) <= ENDED * total ? total : Infinity;
      };
      const toCome = (flow: string): number => {
        const totals = readings[flows.indexOf(flow)];
        const awaited = delay
          ? stillAwaited(delayAt(delay, parameters), times.slice(0, STEPS_IN_THE_DATA + 1), totals)
          : 0;
        return Math.max(0, sizeOf(flow) - totals[STEPS_IN_THE_DATA]) + awaited;
      };
      course = {
        ...NO_COURSE,
        ...(prevalence && peakOf(times, readings[flows.length])),
        ...(incidence && {
          finalSize: sizeOf(incidence) + (totalOfRole(model, "seed", resolveParameters(model, parameters)) ?? 0),
        }),
        ...(counted && { finalCount: countedSoFar + toCome(counted) * problem.reportingAt(point, 0) }),
      };
      if (!Object.values(course).includes(Infinity)) break;
    }
    return course;
  };
}

/** How the outbreak grows at its start. */
export function growthAt(problem: Problem, point: readonly number[]): Omit<Quantities, keyof Course> {
  try {
    const { R0, generationTime, growthRate } = reproduction(problem.model, problem.parametersAt(point));
    // A model that grows exponentially but has no R0 or generation time has an infinite one.
    const missing = growthRate === null ? null : Infinity;
    return {
      R0: R0 ?? missing,
      generationTime: generationTime ?? missing,
      doublingTime: growthRate === null ? null : Math.LN2 / Math.max(0, growthRate),
    };
  } catch (error) {
    if (isUnsolvable(error)) return { R0: null, generationTime: null, doublingTime: null };
    throw error;
  }
}

/** A function from a point to what the model implies there. `best` is any point of the problem. */
export function prepareQuantities(problem: Problem, best: readonly number[]): (point: readonly number[]) => Quantities {
  const courseAt = prepareCourse(problem, Object.keys(problem.parametersAt(best)));
  return (point) => {
    const quantities: Quantities = Object.assign(growthAt(problem, point), NO_COURSE);
    try {
      return Object.assign(quantities, courseAt(point, problem.parametersAt(point)));
    } catch (error) {
      if (isUnsolvable(error)) return quantities;
      throw error;
    }
  };
}

/** R0, the generation time, the peak and the final size with their intervals, and why any of them is undefined. */
export function outcomesOf(
  { problem, point: best }: Optimum,
  profiles: NonNullable<Optimum["profiles"]>,
  estimates: Fit["parameters"],
  shifts: Shifts = [],
): { outcomes: Outcomes; reasons: Notice[] } {
  const { model } = problem;
  const quantitiesAt = prepareQuantities(problem, best);
  const population = totalOfRole(model, "population", resolveParameters(model, problem.parametersAt(best))) ?? Infinity;
  const isScaled = problem.unknowns.some(({ meaning }) => meaning === "population");
  const everyone = isScaled ? Infinity : population;
  const outcomes = derivedIntervals(profiles, quantitiesAt, shifts, {
    peak: [0, everyone],
    peakTime: [model.start, Infinity],
    finalSize: [0, everyone],
    finalCount: [totalCounted(problem), Infinity],
  });
  // Where an outcome is simply a parameter, its own profile is the better interval.
  const same = (outcome: Outcomes["R0"], name = ""): Outcomes["R0"] =>
    outcome && Math.abs(outcome.estimate / estimates[name]?.estimate - 1) < 1e-7 ? estimates[name] : outcome;
  outcomes.R0 = same(outcomes.R0, mainParameter(model, "transmission"));
  outcomes.generationTime = same(outcomes.generationTime, mainParameter(model, "period"));

  const { reason } = reproduction(model, problem.parametersAt(best));
  const lacking = [
    !outcomes.peak && model.observe.prevalence && "peak",
    !outcomes.finalSize && model.observe.incidence && "final size",
  ].filter(Boolean);
  // An estimated population varies along with the final size, so the interval cannot be set against it.
  const largest = (isScaled ? null : outcomes.finalSize?.upper) ?? outcomes.finalSize?.estimate ?? 0;
  const reasons = [
    largest > 1.001 * population &&
      !turnoverOf(model, problem.given).infectsOnce &&
      notice(
        "model",
        "reinfection",
        "The final size can exceed the population, because in this model people can be infected again.",
      ),
    (!outcomes.R0 || !outcomes.generationTime) && reason && notice("model", "undefined-R0", reason),
    lacking.length > 0 &&
      notice(
        "model",
        "unended",
        `There is no ${lacking.join(" or ")}: the fitted outbreak has not ended after ${HORIZONS.at(-1)} times the length of the data.`,
      ),
  ];
  return { outcomes, reasons: reasons.filter((each) => typeof each === "object" && each !== null) };
}
