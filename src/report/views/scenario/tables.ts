// The tables below the briefing's own: what a search found, each group's outcome, and every figure.
import { formatNumber, formatPercent, formatRoughly } from "../../../errors/wording.ts";
import type { ScenarioLimit, ScenarioModel, ScenarioOutcome, ScenarioResult } from "../../../study/scenario/result.ts";
import type { Cell, Table } from "../../page.ts";
import { capitalised } from "../situation/words.ts";
import { type Format, formatCount, formatInterval } from "./amounts.ts";
import { formatTime } from "./moments.ts";

function tableOf(
  scenarios: readonly ScenarioOutcome[],
  columns: Record<string, (outcome: ScenarioOutcome) => Cell>,
  caption?: string,
): Table {
  const filled = Object.entries(columns).filter(([, read]) => scenarios.some((outcome) => read(outcome) !== null));
  return {
    columns: ["Plan", ...filled.map(([title]) => title)],
    rows: scenarios.map((outcome) => [outcome.name, ...filled.map(([, read]) => read(outcome))]),
    caption,
  };
}

export function limitTable(result: ScenarioResult, { model, scenarios, draws }: ScenarioModel): Table {
  const weakest = result.find === "weakest";
  // A latest start is rounded down to its day, so that the date shown is early enough.
  const format: Format = weakest
    ? (strength) => formatNumber(strength, 4)
    : (time) => formatTime(result, time, Math.floor);
  const answer = ({ outcome, value, peak }: ScenarioLimit): Cell => {
    if (value) return formatInterval(value, format, draws > 0);
    return outcome === "unneeded" ? "not needed" : `none: the lowest peak is ${formatRoughly(peak)}`;
  };
  const where = result.models.length > 1 ? ` in ${model}` : "";
  const meaning = weakest
    ? `The weakest multiple of each plan's measures that keeps within capacity${where}; 1 is as written.`
    : `The latest start that keeps within capacity${where}. The whole schedule moves, and keeps its lengths.`;
  return tableOf(
    scenarios.slice(1),
    {
      [weakest ? "Weakest strength" : "Latest start"]: ({ limit }) => limit && answer(limit),
      "Amounts at that strength": ({ limit }) =>
        limit?.amounts.length
          ? limit.amounts.map((amount) => (amount === null ? "table" : formatNumber(amount, 4))).join("; ")
          : null,
      [weakest ? "Too strong from" : "Too early at"]: ({ limit }) =>
        limit && limit.failsAgainAt !== null ? format(limit.failsAgainAt) : null,
    },
    draws > 0 ? `${meaning} An end is open where some draws need no measure, or allow none.` : meaning,
  );
}

const MOST_GROUPS = 25;
const LEADING_GROUPS = 12;

/** One table for each dimension. Of many groups, it has those with the most infections. */
export function strataTables({ scenarios }: ScenarioModel): Table[] {
  const dimensions = Object.keys(scenarios[0].strataBy ?? { group: [] });
  return dimensions.map((dimension) => {
    const [baseline, ...others] = scenarios.map(({ strata = [], strataBy }) => strataBy?.[dimension] ?? strata);
    const isLong = baseline.length > MOST_GROUPS;
    // Beside hundreds, a fraction of a person is only the solver's error.
    const isLarge = baseline.some(({ cases }) => cases.estimate >= 100);
    const people: Format = (count) => formatCount(isLarge ? Math.round(count) + 0 : count);
    const ranked = [...baseline.keys()].sort((a, b) => baseline[b].cases.estimate - baseline[a].cases.estimate);
    return {
      columns: [
        dimension.replace(/^./, (first) => first.toUpperCase()),
        "Infections in the baseline",
        ...scenarios.slice(1).map(({ name }) => `Averted by ${name}`),
      ],
      rows: (isLong ? ranked.slice(0, LEADING_GROUPS) : [...baseline.keys()]).map((group) => [
        baseline[group].name,
        formatInterval(baseline[group].cases),
        ...others.map((own) => (own[group] ? formatInterval(own[group].casesAverted, people) : null)),
      ]),
      ...(isLong && {
        caption: `The ${LEADING_GROUPS} of ${baseline.length} with the most infections. The CSV and the JSON have them all.`,
      }),
    };
  });
}

/** The figures that the briefing's table leaves out, in two tables. */
export function furtherTables(result: ScenarioResult, { scenarios }: ScenarioModel): Table[] {
  const [{ levels, totals }] = scenarios;
  const peaks = levels.map(({ label }, place) => [
    `Peak time, ${label}`,
    (own: ScenarioOutcome): Cell => formatInterval(own.levels[place].peakTime, (time) => formatTime(result, time)),
  ]);
  const sums = totals.map(({ label }, place) => [
    capitalised(label),
    (own: ScenarioOutcome): Cell => formatInterval(own.totals[place].total),
  ]);
  return [
    tableOf(scenarios, { Infections: ({ cases }) => formatInterval(cases), ...Object.fromEntries(sums) }),
    tableOf(scenarios, {
      ...Object.fromEntries(peaks),
      "Peak lower by": ({ peakAverted }) => formatInterval(peakAverted),
      "Share of infections averted": ({ shareAverted }) => shareAverted && formatInterval(shareAverted, formatPercent),
    }),
  ].map((table) => ({ ...table, dense: true }));
}
