// What could make a comparison mislead.
import { option } from "../../errors/option.ts";
import { formatNumber, formatPercent, listWords } from "../../errors/wording.ts";
import { isIdle } from "../../model/measures/measure.ts";
import { BASELINE, type Scenarios } from "../../model/measures/scenarios.ts";
import { FEWEST_PEOPLE } from "../../solve/solution-warnings.ts";
import type { Evidence } from "./outcomes.ts";
import { firstStart } from "./plan.ts";
import type { ScenarioAgreement, ScenarioModel } from "./result.ts";
import type { Run } from "./run.ts";

/** An epidemic counts as over once it is falling and below this share of its peak. */
const OVER = 0.01;
/** Models whose generation times differ by more than this ratio are not alike at equal R0. */
const LIKE_GENERATIONS = 1.2;
/** Two scenarios whose cases are within this share are level. */
const LEVEL = 0.01;

export const quoted = (name: string): string => (name === BASELINE ? "the baseline" : `"${name}"`);

/** Ways of ending that leave the outcomes in doubt. */
const ENDINGS: { holds(run: Run, baseline: Run): boolean; inPeople?: boolean; say: string }[] = [
  {
    // Far below the peak, a rise may be the solver's own error.
    holds: ({ rising, last, peak, tolerance }) => rising && last > (tolerance * peak) / 10,
    say: `the epidemic is still rising at the end, so cases and the peak may be only put off. Raise ${option("until")}.`,
  },
  {
    holds: ({ rising, last, peak }) => !rising && last > OVER * peak,
    say: "the epidemic is not over at the end, so cases are those so far.",
  },
  {
    holds: ({ revived }) => revived,
    inPeople: true,
    say: `the epidemic comes back from less than one person. A real one might have died out: try ${option("stochastic")}.`,
  },
  {
    holds: ({ wipedOut, cases }, baseline) => wipedOut && cases < baseline.cases / 2,
    inPeople: true,
    say: 'the epidemic is wiped out while the measures last. One new case might restart it: add an "import" to the baseline to see.',
  },
];

export function runCautions({ subject, plan, best }: Evidence, file: Scenarios, population: number): string[] {
  const names = [BASELINE, ...Object.keys(file.scenarios)];
  const { runs, limits } = best;
  const { present } = subject.clock;
  const { from } = plan.frame;
  const starts = names.map((name) => firstStart(name === BASELINE ? [] : file.scenarios[name], subject));
  const about = (holds: (run: Run, index: number) => boolean, say: (which: string) => string): string[] => {
    const which = names.filter((_, index) => holds(runs[index], index));
    return which.length > 0 ? [say(listWords(which.map(quoted)))] : [];
  };
  const courses = [
    ...names.map((name, index) => ({ label: quoted(name), run: runs[index] })),
    ...limits.flatMap((limit, index) =>
      limit?.run ? { label: `${quoted(names[index])} at its limit`, run: limit.run } : [],
    ),
  ];
  return [
    ...ENDINGS.flatMap(({ holds, inPeople, say }) => {
      const which = courses.filter(({ run }) => holds(run, runs[0])).map(({ label }) => label);
      return which.length > 0 && (!inPeople || population >= FEWEST_PEOPLE) ? `In ${listWords(which)} ${say}` : [];
    }),
    ...about(
      ({ timeInForce }, index) => index > 0 && timeInForce === 0 && !file.scenarios[names[index]].every(isIdle),
      (which) => `In ${which} no measure acts in the time that is counted. Check the times and triggers.`,
    ),
    ...about(
      ({ peakTime }, index) => starts[index] < Infinity && peakTime < starts[index] && runs[0].peakTime < starts[index],
      (which) =>
        `In ${which} the peak comes before the first measure. To see later peaks, count from a later time with ${option("from")}.`,
    ),
    ...about(
      (_, index) => Math.max(starts[index], subject.start) < from,
      (which) => `In ${which} a measure starts before ${option("from")}, so what it averts until then is not counted.`,
    ),
    ...about(
      (_, index) =>
        present !== undefined && (index === 0 ? firstStart(file.baseline ?? [], subject) : starts[index]) < present,
      (which) =>
        `In ${which} a measure starts before the data end. It rewrites the past, on top of whatever measures the data already show.`,
    ),
    ...about(
      (_, index) => plan.find !== undefined && index > 0 && limits[index] === null,
      (which) => `In ${which} there is no measure to weaken or put off, so nothing was searched.`,
    ),
  ];
}

export function lostDrawCautions(lost: number, drawn: number): string[] {
  if (lost === 0) return [];
  return [
    `${formatPercent(lost / drawn, 2)} of the draws could not be solved and were left out, so the intervals may be too narrow.`,
  ];
}

export function agreementOf(models: readonly ScenarioModel[], capacity?: number): ScenarioAgreement[] {
  if (models.length < 2) return [];
  return models[0].scenarios.map(({ name }, index) => {
    const range = (key: "casesAverted" | "peak"): [number, number] => {
      const values = models.map(({ scenarios }) => scenarios[index][key].estimate);
      return [Math.min(...values), Math.max(...values)];
    };
    const within = models.filter(({ scenarios }) => scenarios[index].peak.estimate <= (capacity ?? 0));
    return {
      name,
      casesAverted: range("casesAverted"),
      peak: range("peak"),
      withinCapacity: capacity === undefined ? null : within.map(({ model }) => model),
    };
  });
}

/** Where the answer does not survive a change of model. */
export function disagreements(
  models: readonly ScenarioModel[],
  agreement: readonly ScenarioAgreement[],
  fitted: boolean,
): string[] {
  if (models.length < 2) return [];
  const warnings = agreement.flatMap(({ name, casesAverted: [least, most], withinCapacity: within }) => [
    ...(least < 0 && most > 0 ? [`The models disagree on whether ${quoted(name)} averts cases or adds to them.`] : []),
    ...(within?.length && within.length < models.length
      ? [`The models disagree: ${quoted(name)} stays within capacity only in ${listWords(within)}.`]
      : []),
  ]);
  const leaders = models.map(({ scenarios }) => {
    const ranked = scenarios.toSorted((a, b) => a.cases.estimate - b.cases.estimate);
    return ranked
      .filter(({ cases }) => cases.estimate <= (1 + LEVEL) * ranked[0].cases.estimate)
      .map(({ name }) => name);
  });
  if (!leaders[0].some((name) => leaders.every((others) => others.includes(name))))
    warnings.push(
      `The models disagree on which has the fewest cases: ${listWords(models.map(({ model }, index) => `${quoted(leaders[index][0])} in ${model}`))}.`,
    );
  const times = models.flatMap(({ generationTime }) => generationTime ?? []);
  const [shortest, longest] = [Math.min(...times), Math.max(...times)];
  if (!fitted && longest > LIKE_GENERATIONS * shortest)
    warnings.push(
      `The models' generation times run from ${formatNumber(shortest)} to ${formatNumber(longest)}, so at equal R0 they grow at different speeds, and a measure meets each at a different stage. Models fitted to the same data (${option("fit")}) grow alike.`,
    );
  return warnings;
}
