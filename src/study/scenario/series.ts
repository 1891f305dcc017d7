// A fit's data beside what each plan would make of them.
import type { FittedValues } from "../../infer/fit/fitted-model.ts";
import { runJob, type RunControl } from "../../numerics/jobs.ts";
import { curveOf } from "./outcomes.ts";
import type { Quantities } from "./quantities.ts";
import { type Continuation, continuedTimes, type Observed, reportsJob } from "./reports.ts";
import type { ScenarioSeries } from "./result.ts";
import type { Plan } from "./scenario-job.ts";
import type { Subject } from "./subjects.ts";

/** These bands are only drawn, so they need fewer than the outcomes. */
const MOST_DRAWS = 80;

export interface Drawing {
  subject: Subject;
  plan: Plan;
  quantities: Quantities;
  drawn: FittedValues[];
}

/** The followed level that a series counts in full and at once. */
function levelOf(
  { observation: { observes, kind, delay, reporting } }: Observed,
  { gauges }: Quantities,
): string | null {
  return kind === "prevalence" && !delay && reporting === 1 && gauges.some(({ name }) => name === observes)
    ? observes
    : null;
}

/** For each model, the series of its fit. */
export async function seriesOf(drawings: readonly Drawing[], control?: RunControl): Promise<ScenarioSeries[][]> {
  const continued = drawings.map(({ subject: { observed, clock }, plan, quantities }) =>
    observed
      .filter((own) => levelOf(own, quantities) === null)
      .map((own) => ({ own, time: continuedTimes(own, plan.frame.until + clock.offset) }))
      .filter(({ time }) => time.length > 0),
  );
  const continuations = drawings.map(({ subject, plan }, index): Continuation => ({
    models: plan.variants.map(({ model }) => model),
    series: continued[index].map(({ own: { observation, step }, time }) => ({
      observation,
      step,
      ends: time.map((moment) => moment - subject.clock.offset),
    })),
  }));
  const tasks = drawings.flatMap(({ subject, drawn }, plan) =>
    continued[plan].length === 0
      ? []
      : [{ parameters: subject.values, observation: subject.observation }, ...drawn.slice(0, MOST_DRAWS)].map(
          (values) => ({ plan, values }),
        ),
  );
  const results = tasks.length > 0 ? await runJob(reportsJob, continuations, tasks, control) : [];
  return drawings.map(({ subject, quantities }, plan) => {
    const [best, ...others] = results.filter((_, task) => tasks[task].plan === plan);
    const draws = others.filter((result) => result !== null);
    return subject.observed.map((own): ScenarioSeries => {
      const { name, observation, step, time, values } = own;
      const place = continued[plan].findIndex((other) => other.own === own);
      const curves =
        place >= 0 && best?.map((_, index) => curveOf({ subject, best, draws }, (result) => result[index][place]));
      return {
        name,
        observes: observation.observes,
        level: levelOf(own, quantities),
        interval: observation.kind === "incidence" ? step : null,
        time,
        values,
        reports: curves ? { time: continued[plan][place].time, curves } : null,
      };
    });
  });
}
