// What could make a comparison mislead.
import { type Notice, notice, type NoticeKind } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatNumber, formatPercent, listWords } from "../../errors/wording.ts";
import { isIdle } from "../../model/measures/measure.ts";
import { BASELINE, type Scenarios } from "../../model/measures/scenarios.ts";
import { FEWEST_PEOPLE } from "../../solve/solution-warnings.ts";
import { type Evidence, isStillRising, TAIL } from "./outcomes.ts";
import { firstStart } from "./plan.ts";
import type { Quantities } from "./quantities.ts";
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
const ENDINGS: {
  code: string;
  kind: NoticeKind;
  holds(run: Run, baseline: Run): boolean;
  inPeople?: boolean;
  say: string;
}[] = [
  {
    code: "still-rising",
    kind: "plan",
    holds: isStillRising,
    say: `the epidemic is still rising at the end, so cases and the peak may be only put off. Raise ${option("until")}.`,
  },
  {
    code: "not-over",
    kind: "model",
    holds: ({ rising, last, peak }) => !rising && last > OVER * peak,
    say: "the epidemic is not over at the end, so cases are those so far.",
  },
  {
    code: "regrown",
    kind: "model",
    holds: ({ revived }) => revived,
    inPeople: true,
    say: `the epidemic comes back from less than one person. A real one might have died out: try ${option("stochastic")}.`,
  },
  {
    code: "wiped-out",
    kind: "plan",
    holds: ({ wipedOut, cases }, baseline) => wipedOut && cases < baseline.cases / 2,
    inPeople: true,
    say: 'the epidemic is wiped out while the measures last. One new case might restart it: add an "import" to the baseline to see.',
  },
];

export function runCautions({ subject, plan, best }: Evidence, file: Scenarios, population: number): Notice[] {
  const names = [BASELINE, ...Object.keys(file.scenarios)];
  const { runs, limits } = best;
  const { present } = subject.clock;
  const { from } = plan.frame;
  const starts = names.map((name) => firstStart(name === BASELINE ? [] : file.scenarios[name], subject));
  const about = (
    kind: NoticeKind,
    code: string,
    holds: (run: Run, index: number) => boolean,
    say: (which: string) => string,
  ): Notice[] => {
    const which = names.filter((_, index) => holds(runs[index], index));
    return which.length > 0 ? [notice(kind, code, say(listWords(which.map(quoted))), { scenarios: which })] : [];
  };
  const courses = [
    ...names.map((name, index) => ({ label: quoted(name), run: runs[index] })),
    ...limits.flatMap((limit, index) =>
      limit?.run ? { label: `${quoted(names[index])} at its limit`, run: limit.run } : [],
    ),
  ];
  return [
    ...ENDINGS.flatMap(({ kind, code, holds, inPeople, say }) => {
      const which = courses.filter(({ run }) => holds(run, runs[0])).map(({ label }) => label);
      return which.length > 0 && (!inPeople || population >= FEWEST_PEOPLE)
        ? notice(kind, code, `In ${listWords(which)} ${say}`)
        : [];
    }),
    ...about(
      "plan",
      "never-acts",
      ({ timeInForce }, index) => index > 0 && timeInForce === 0 && !file.scenarios[names[index]].every(isIdle),
      (which) => `In ${which} no measure acts in the time that is counted. Check the times and triggers.`,
    ),
    ...about(
      "model",
      "early-peak",
      ({ peakTime }, index) => starts[index] < Infinity && peakTime < starts[index] && runs[0].peakTime < starts[index],
      (which) =>
        `In ${which} the peak comes before the first measure. To see later peaks, count from a later time with ${option("from")}.`,
    ),
    ...about(
      "plan",
      "uncounted-start",
      (_, index) => Math.max(starts[index], subject.start) < from,
      (which) => `In ${which} a measure starts before ${option("from")}, so what it averts until then is not counted.`,
    ),
    ...about(
      "plan",
      "rewrites-the-past",
      (_, index) =>
        present !== undefined && (index === 0 ? firstStart(file.baseline ?? [], subject) : starts[index]) < present,
      (which) =>
        `In ${which} a measure starts before the data end. It rewrites the past, on top of whatever measures the data already show.`,
    ),
    ...about(
      "model",
      "not-searched",
      (_, index) => plan.find !== undefined && index > 0 && limits[index] === null,
      (which) => `In ${which} there is no measure to weaken or put off, so nothing was searched.`,
    ),
  ];
}

export function lostDrawCautions(lost: number, drawn: number): Notice[] {
  if (lost === 0) return [];
  const message = `${formatPercent(lost / drawn, 2)} of the draws could not be solved and were left out, so the intervals may be too narrow.`;
  return [notice(lost < TAIL * drawn ? "model" : "plan", "lost-draws", message, { lost, drawn })];
}

export function assumedCautions({ gauges, totals }: Quantities): Notice[] {
  const names = new Map([...totals, ...gauges].flatMap(({ name, label, assumed }) => (assumed ? [[name, label]] : [])));
  if (names.size === 0) return [];
  const message = `The figures for ${listWords([...names.values()])} are only illustrative: no series of the fit shows them, so they rest on the model file's values, and their intervals are too narrow. Fit again with such a series, or give local values with ${option("set")}.`;
  return [notice("plan", "assumed-outcomes", message, { outcomes: [...names.keys()] })];
}

export function capacityCautions({ gauges }: Quantities, population: number): Notice[] {
  return gauges.flatMap(({ capacity = Infinity }) =>
    capacity < 1 && population > 1.5
      ? notice(
          "plan",
          "capacity-as-share",
          `${option("capacity")} counts people, and ${capacity} is less than one. As a share of the population it would be ${formatNumber(capacity * population)}.`,
        )
      : [],
  );
}

export function agreementOf(models: readonly ScenarioModel[]): ScenarioAgreement[] {
  if (models.length < 2) return [];
  return models[0].scenarios.map(({ name, withinCapacity }, index) => {
    const range = (key: "casesAverted" | "peak"): [number, number] => {
      const values = models.map(({ scenarios }) => scenarios[index][key].estimate);
      return [Math.min(...values), Math.max(...values)];
    };
    const within = models.filter(({ scenarios }) => scenarios[index].withinCapacity);
    return {
      name,
      casesAverted: range("casesAverted"),
      peak: range("peak"),
      withinCapacity: withinCapacity === null ? null : within.map(({ model }) => model),
    };
  });
}

/** Where the answer does not survive a change of model. */
export function disagreements(
  models: readonly ScenarioModel[],
  agreement: readonly ScenarioAgreement[],
  fitted: boolean,
): Notice[] {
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
  const labels = models.map(({ scenarios }) => scenarios[0].levels[0].label);
  if (new Set(labels).size > 1)
    warnings.push(
      `The models watch different things, so their peaks cannot be compared: ${listWords(models.map(({ model }, index) => `${labels[index]} in ${model}`))}. Name a value that all have with ${option("watch")}.`,
    );
  const concerns = warnings.map((message) => notice("plan", "models-disagree", message));
  const times = models.flatMap(({ generationTime }) => generationTime ?? []);
  const [shortest, longest] = [Math.min(...times), Math.max(...times)];
  if (!fitted && longest > LIKE_GENERATIONS * shortest)
    concerns.push(
      notice(
        "model",
        "unlike-generations",
        `The models' generation times run from ${formatNumber(shortest)} to ${formatNumber(longest)}, so at equal R0 they grow at different speeds, and a measure meets each at a different stage. Models fitted to the same data (${option("fit")}) grow alike.`,
      ),
    );
  return concerns;
}

/** A verdict is given plainly only if this share of the draws agree with it. */
export const SURE = 0.9;

/** Cautions first, and then notes. Where a verdict is open, so is the decision, and what would settle it is no mere note. */
export function byUrgency(concerns: readonly Notice[], models: readonly ScenarioModel[]): Notice[] {
  const isOpen = models.some(({ scenarios }) =>
    scenarios.some(({ chanceWithinCapacity: chance }) => chance !== null && chance > 1 - SURE && chance < SURE),
  );
  return concerns
    .map((concern): Notice => {
      const wouldSettle = concern.kind === "not-identified" || concern.code === "reporting-prior";
      return isOpen && wouldSettle ? { ...concern, severity: "warning" } : concern;
    })
    .sort((a, b) => Number(a.severity === "note") - Number(b.severity === "note"));
}

/** `units` are the different units of time that the models name. */
export function unitCautions(units: readonly string[]): Notice[] {
  if (units.length < 2) return [];
  const message = `These models count time in different units (${listWords(units.map((unit) => `${unit}s`))}), and each reads every time in the plans in its own. Their results cannot be compared: run them apart.`;
  return [notice("plan", "unlike-time-units", message)];
}
