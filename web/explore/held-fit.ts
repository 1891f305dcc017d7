// A fit that the tab still holds, as a scenario sees it. This is loaded only once a fit has been sent.
import type { FitResult } from "../../src/infer/fit/result.ts";
import { fittedSubjects, type Subject } from "../../src/study/scenario/subjects.ts";

export { checkAfterDrift } from "../../src/study/scenario/after-drift.ts";
export { possibleRuns } from "../../src/study/scenario/possible-runs.ts";
export { seriesOf } from "../../src/study/scenario/series.ts";

const opened = new Map<string, { result: FitResult; subjects: Map<string, Subject> }>();

export function subjectIn(result: FitResult, model: string): Subject {
  return fittedSubjects(result, { scenarios: {} }, { models: [model] })[0];
}

/** Each is opened once, so that its compiled equations are kept. */
export function openFit(key: string, json: string, model: string): { result: FitResult; subject: Subject } {
  const held = opened.get(key) ?? { result: JSON.parse(json), subjects: new Map() };
  const subject = held.subjects.get(model) ?? subjectIn(held.result, model);
  opened.set(key, held);
  held.subjects.set(model, subject);
  return { result: held.result, subject };
}
