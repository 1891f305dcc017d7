import { checkChoice } from "../../../errors/checks.ts";
import type { Subject } from "../subject.ts";
import { fitSubject, type FitSweepSubject } from "./fit.ts";
import { forecastSubject, type ForecastSweepSubject } from "./forecast.ts";
import { networkSubject, type NetworkSweepSubject } from "./network.ts";
import { simulateSubject, type SimulateSweepSubject } from "./simulate.ts";

/** What a sweep repeats. Plain data, so that it can go to threads and workers. */
export type SweepSubject = SimulateSweepSubject | FitSweepSubject | ForecastSweepSubject | NetworkSweepSubject;

const subjects = { simulate: simulateSubject, fit: fitSubject, forecast: forecastSubject, network: networkSubject };

export function subjectOf(options: SweepSubject, seed: number): Subject {
  checkChoice("thing to sweep", options.of, Object.keys(subjects));
  return (subjects[options.of] as (options: SweepSubject, seed: number) => Subject)(options, seed);
}
