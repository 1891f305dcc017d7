// One curve at its best values, with and without the plan. This is what follows a slider.
import { checkNumber } from "../../src/errors/checks.ts";
import { InputError } from "../../src/errors/input-error.ts";
import { messagesOf, type Notice } from "../../src/errors/notice.ts";
import { option } from "../../src/errors/option.ts";
import type { Values } from "../../src/model/parameters.ts";
import { simulate, type SimulationSummary } from "../../src/solve/simulate.ts";
import type { ScenarioSeries } from "../../src/study/scenario/result.ts";
import { calendarOf, describeMoment, stepOf } from "./calendar.ts";
import { figuresOf, runBetween, type Course, type Figures, type Reached } from "./figures.ts";
import type { ComparisonInput, OpenCurve } from "./open-curve.ts";
import { PLAN } from "./scenario-file.ts";
import { columnOf, drawnOf, type Drawn } from "./watched.ts";

/** Its times count from the chart's start. */
export interface Solved extends Drawn {
  time: number[];
  values?: number[];
  /** The same without the measures. */
  baseline?: number[];
  summary: SimulationSummary;
  figures: Figures;
  /** With a fit's data: when the figures start to count. */
  from?: number;
  /** The fit's data, if the tab holds them, with what the baseline and then any plan would have them show. */
  series: ScenarioSeries[];
  /** Whether it is of a fit with drift, which has its last values. */
  isReplayed: boolean;
  parameters: Values;
  /** The last time of each solve behind the figures, in the model's time. */
  ends: number[];
  warnings: string[];
}

/** The figures themselves tell of these. */
const TOLD = ["still-rising", "not-over"];

/** Also refuses what a scenario from the fit would. `courses` has the baseline's first. */
async function seriesFor({ held, source }: OpenCurve, courses: Course[]): Promise<ScenarioSeries[]> {
  if (!held) return [];
  const { checkAfterDrift, possibleRuns, seriesOf } = await import("./held-fit.ts");
  const { subject: fitted } = held;
  const [{ drawn, until, file, from = fitted.start }] = courses;
  const { name = "", label = "", isTotal } = drawn.curve ?? {};
  const quantities = { gauges: isTotal ? [] : [{ name, label, assumed: false }], totals: [] };
  const drawings = courses.map(({ model, values }) => ({
    subject: { ...fitted, values },
    plan: { frame: { from, until, times: [] }, variants: [{ model, effects: [] }], dialled: [] },
    quantities,
    drawn: [],
  }));
  if (!source) checkAfterDrift(fitted, file);
  if (drawn.gauge && (fitted.isUnlimited || fitted.mostCases !== undefined))
    for (const [index, course] of courses.entries())
      possibleRuns({ ...drawings[index], best: { runs: [runBetween(course, from, until)], limits: [] }, draws: [] });
  const continued = await seriesOf(drawings);
  const elapsed = (times: number[]): number[] => times.map((time) => time - fitted.clock.offset - fitted.start);
  return continued[0].map(({ time, reports, ...own }, place) => ({
    ...own,
    time: elapsed(time),
    reports: reports && {
      time: elapsed(reports.time),
      curves: continued.flatMap((series) => series[place].reports?.curves ?? []),
    },
  }));
}

export async function solveCurve(opened: OpenCurve, input: ComparisonInput): Promise<Solved> {
  const { subject, zero, file } = opened;
  const calendar = calendarOf(input.curves);
  const { end } = calendar;
  if (end !== undefined && !(input.until > end))
    throw new InputError(`${option("until")} must be after the data end, on ${describeMoment(calendar, end)}.`);
  const until = zero + checkNumber(option("until"), input.until, { above: subject.start - zero });
  const drawn = drawnOf(subject, input);
  const isPlanned = file.scenarios[PLAN].length > 0;
  const planned = isPlanned ? (await import("./variants.ts")).underPlan(subject, file) : subject;
  const every = stepOf(calendar, input.until);
  const start = Math.min(end ?? 0, ...input.measures.map(({ from }) => from));
  const from = end === undefined ? undefined : Math.max(subject.start, zero + start);
  const courses = [...new Set([subject, planned])].map(({ model, values }): Course => {
    const run = simulate(model, { parameters: values, until, every });
    return { subject, model, values, run, file, drawn, until, from };
  });
  const course = courses[courses.length - 1];
  const { run } = course;
  const series = await seriesFor(opened, courses);
  const { figures, laterRun } = figuresOf(course);
  const elapsed = <Own extends Reached>(own: Own): Own => ({
    ...own,
    until: own.until - zero,
    peakTime: own.peakTime === null ? null : own.peakTime - zero,
  });
  // A fit with drift starts its model before the data.
  const first = run.time.findIndex((time) => time >= subject.start);
  const [values, baseline] = courses
    .map((own) => drawn.curve && columnOf(own.run, own.model, drawn.curve).slice(first))
    .toReversed();
  const isSaid = ({ code }: Notice): boolean => !TOLD.includes(code);
  const observed = input.quantity === "prevalence" ? "prevalence" : "incidence";
  const remarks = [
    input.measures.length > 0 &&
      !isPlanned &&
      "This link's cut needs a parameter named transmission, beta or R0. Remove it, and add a new one.",
    !values && `There is no curve to draw until the model file names its ${observed} under "observe".`,
  ];
  const further = laterRun?.concerns.filter(({ code }) => !run.concerns.some((own) => own.code === code)) ?? [];
  return {
    ...{ ...drawn, values, baseline, series },
    time: run.time.slice(first).map((time) => time - zero),
    summary: subject.isUnlimited ? { ...run.summary, noShares: true } : run.summary,
    figures: { ...elapsed(figures), later: figures.later && elapsed(figures.later) },
    from: from === undefined ? undefined : from - zero,
    isReplayed: subject.replays !== undefined,
    parameters: courses[0].run.parameters,
    ends: laterRun && figures.later ? [until, figures.later.until] : [until],
    warnings: [
      ...messagesOf([...run.concerns, ...further].filter(isSaid)),
      ...remarks.filter((remark) => remark !== false),
    ],
  };
}
