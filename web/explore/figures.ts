// A curve's peak and its infections: as far as the chart goes, and beyond, since a measure may only put them off.
import type { Scenarios } from "../../src/model/measures/scenarios.ts";
import type { Model } from "../../src/model/model.ts";
import type { Values } from "../../src/model/parameters.ts";
import { withGiven } from "../../src/model/strata/stratify.ts";
import { simulate, type Simulation } from "../../src/solve/simulate.ts";
import { SolveError } from "../../src/solve/solve-error.ts";
import { horizonOf, MOST_DOUBLINGS } from "../../src/study/scenario/look-ahead.ts";
import { isStillRising } from "../../src/study/scenario/outcomes.ts";
import { gaugesOf, runVariant, type Run } from "../../src/study/scenario/run.ts";
import type { Subject } from "../../src/study/scenario/subjects.ts";
import type { Drawn } from "./watched.ts";

/** What comes after the chart ends is told if it adds this share. */
const NOTABLE = 0.005;
/** An epidemic is over once its prevalence is below this share of its peak. */
const OVER = 0.001;

/** Times are the model's. */
export interface Reached {
  until: number;
  peak: number | null;
  peakTime: number | null;
  infections: number | null;
}

export interface Figures extends Reached {
  /** The same as far as the run was followed. Absent if it could not be. */
  later?: Reached & { isOver: boolean; addsPeak: boolean; addsInfections: boolean };
}

export interface Course {
  subject: Subject;
  /** The model under the plan, its values, and its run to the chart's end. */
  model: Model;
  values: Values;
  run: Simulation;
  file: Scenarios;
  drawn: Drawn;
  until: number;
  /** When the count starts, if not with the model. The first cases are then left out. */
  from?: number;
}

/** One stretch, with the prevalence first and the gauge last. */
export function runBetween({ model, values, run, drawn }: Course, from: number, until: number): Run {
  const [first, ...further] = [...new Set([drawn.level, drawn.gauge])].flatMap((own) =>
    own ? { watch: own.name } : [],
  );
  const { error, tolerance } = run.solver;
  const frame = { from, until, times: [], tolerance: error === null ? tolerance : Math.max(1e-12, tolerance / 10) };
  const given = model.strata ? withGiven(model, Object.keys(values)) : model;
  return runVariant({ model: given, effects: [] }, values, { ...frame, ...first, further });
}

function reachedIn(course: Course, { summary }: Simulation, until: number): Reached {
  const { subject, drawn, from } = course;
  const whole = { until, peak: summary.peak, peakTime: summary.peakTime, infections: summary.finalSize };
  if (!drawn.gauge || (from === undefined && drawn.gauge.name === subject.model.observe.prevalence)) return whole;
  const run = runBetween(course, from ?? subject.start, until);
  const { peak, peakTime } = gaugesOf(run).at(-1) ?? run;
  return { until, peak, peakTime, infections: from === undefined ? whole.infections : run.cases };
}

function lookBeyond(course: Course, shown: Reached): { later: Figures["later"]; run?: Simulation } {
  const { subject, model, values, file, until } = course;
  const span = horizonOf(subject, file, until) - until;
  let end = Math.ceil(until + span);
  let beyond = runBetween(course, until, end);
  const isOver = (): boolean =>
    !isStillRising(beyond) && beyond.last <= OVER * Math.max(beyond.peak, course.run.summary.peak ?? 0);
  // A wave that is still to come, or whose peak has only just been seen, is followed further. A long tail is not.
  const isUnsettled = (): boolean =>
    isStillRising(beyond) || (beyond.peakTime > until + (end - until) / 2 && !isOver());
  for (let round = 1; round <= MOST_DOUBLINGS && isUnsettled(); round++)
    beyond = runBetween(course, until, (end = Math.ceil(until + span * 2 ** round)));
  const { peak, peakTime } = gaugesOf(beyond).at(-1) ?? beyond;
  const addsPeak = peak > (1 + NOTABLE) * (shown.peak ?? Infinity);
  const addsInfections = beyond.cases > NOTABLE * (shown.infections ?? Infinity);
  const verdict = { isOver: isOver(), addsPeak, addsInfections };
  if (!addsPeak && !(addsInfections && verdict.isOver))
    return { later: { ...shown, until: end, ...(peak > (shown.peak ?? Infinity) && { peak, peakTime }), ...verdict } };
  // Figures that are shown come from a solve whose accuracy is verified.
  const run = simulate(model, { parameters: values, until: end, every: end - model.start });
  return { later: { ...reachedIn({ ...course, run }, run, end), ...verdict }, run };
}

/** `laterRun` is there if figures from beyond the chart's end are to be shown. */
export function figuresOf(course: Course): { figures: Figures; laterRun?: Simulation } {
  const shown = reachedIn(course, course.run, course.until);
  if (!course.drawn.gauge) return { figures: shown };
  try {
    const { later, run } = lookBeyond(course, shown);
    // Where the data do not say how many people there are, the size of a later wave would be made up.
    const { isUnlimited, mostCases = Infinity } = course.subject;
    const isMadeUp = isUnlimited ? !later?.isOver || later.addsPeak : (later?.infections ?? 0) > mostCases;
    return isMadeUp ? { figures: shown } : { figures: { ...shown, later }, laterRun: run };
  } catch (error) {
    if (error instanceof SolveError) return { figures: shown };
    throw error;
  }
}
