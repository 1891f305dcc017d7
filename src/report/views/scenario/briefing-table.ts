// The one table of a briefing. A few plans stand side by side; many, or several models, get a row each.
import type {
  ScenarioCapacity,
  ScenarioLevel,
  ScenarioModel,
  ScenarioOutcome,
  ScenarioResult,
} from "../../../study/scenario/result.ts";
import type { Cell, Table } from "../../page.ts";
import { capitalised, chanceInWords } from "../situation/words.ts";
import { capacityInWords, formatCount, formatInterval, formatLevel } from "./amounts.ts";
import { tolls } from "./conclusion.ts";
import { momentInWords, shortMoment, unitHeading } from "./moments.ts";
import { capacitiesIn, isSure, isUnlikely } from "./standing.ts";

export const MOST_SIDE_BY_SIDE = 5;

type Line = [heading: string, read: (outcome: ScenarioOutcome) => Cell];

function peakCell(level: ScenarioLevel): Cell {
  const format = formatLevel(level);
  const isPutOff = level.laterPeak !== null && level.laterPeak > level.peak.estimate;
  return isPutOff
    ? `${format(level.peak.estimate)} (later ${format(level.laterPeak ?? 0)} or more)`
    : formatInterval(level.peak, format);
}

function verdictCell(
  result: ScenarioResult,
  level: ScenarioLevel,
  own: ScenarioCapacity,
  chance = own.chanceWithin,
): Cell {
  const { verdict, firstOver, capacity } = own;
  const odds = chance === null ? "" : ` (${chanceInWords(chance)} chance)`;
  if (!isSure(verdict === "within", chance, (level.peak.upper ?? 0) <= capacity))
    return `${isUnlikely(verdict === "within", chance) ? "unlikely" : "maybe"}${odds}`;
  if (verdict === "within") return `yes${odds}`;
  if (!firstOver) return "unknown (still rising)";
  const time = shortMoment(result, firstOver.estimate);
  return verdict === "put-off"
    ? `no (put off to ${time})`
    : firstOver.estimate <= result.from
      ? "no (over already)"
      : `no (over from ${time})`;
}

const marked = (label: string, assumed: boolean): string => (assumed ? `${label} (illustrative)` : label);

const peakHeading = ({ name, label, assumed }: ScenarioLevel): string =>
  label === name ? `Most people in ${marked(name, assumed)}` : `${capitalised(marked(label, assumed))} at the peak`;

function linesOf(result: ScenarioResult, { scenarios: [baseline] }: ScenarioModel): Line[] {
  const averted = (
    label: string,
    whole: number,
    read: (outcome: ScenarioOutcome) => Parameters<typeof formatInterval>[0],
  ): Line => [
    `${capitalised(label)} averted, of ${formatCount(whole)}`,
    (outcome) => (outcome === baseline ? null : formatInterval(read(outcome))),
  ];
  return [
    ...baseline.levels.flatMap((level, place): Line[] => [
      [peakHeading(level), ({ levels }) => peakCell(levels[place])],
      ...(level.capacities.length === 0 && place === 0
        ? [["When", ({ levels }) => shortMoment(result, levels[place].peakTime.estimate)] satisfies Line]
        : []),
      ...level.capacities.flatMap(({ capacity }, limit): Line[] => [
        [
          `Within ${capacityInWords(level, capacity)}?`,
          ({ levels }) => verdictCell(result, levels[place], levels[place].capacities[limit]),
        ],
        [`${unitHeading(result)} over that`, ({ levels }) => formatInterval(levels[place].capacities[limit].timeOver)],
      ]),
    ]),
    averted("infections", baseline.cases.estimate, ({ casesAverted }) => casesAverted),
    ...baseline.totals.map(({ label, total, assumed }, place) =>
      averted(marked(label, assumed), total.estimate, ({ totals }) => totals[place].averted),
    ),
    [
      `${unitHeading(result)} with measures in force`,
      (outcome) => (outcome === baseline ? null : formatInterval(outcome.timeInForce)),
    ],
  ];
}

function captionOf(result: ScenarioResult): string {
  const span = `From ${momentInWords(result, result.from)} to ${momentInWords(result, result.until)}.`;
  const intervals = result.models.some(({ draws }) => draws > 0)
    ? " Ranges are 95% intervals. They and the chances assume that transmission changes only as the plans say."
    : "";
  return `${span}${intervals} Infections include those never reported.`;
}

/** Rounded millions are shortened, so that a country's table fits the page. */
function inMillions(table: Table): Table {
  const shorten = (text: string): string =>
    text.replace(/(?<![\d,])\d{1,3},\d\d0,000(?![\d,]\d)/g, (count) => `${Number(count.replaceAll(",", "")) / 1e6}M`);
  const rows = table.rows.map((row) =>
    row.map((cell, column) => (column > 0 && typeof cell === "string" ? shorten(cell) : cell)),
  );
  return rows.join() === table.rows.join() ? table : { ...table, rows, caption: `${table.caption} M is million.` };
}

/** Outcomes down the side, and some of one model's scenarios along the top. */
export function sideBySide(result: ScenarioResult, own: ScenarioModel, scenarios = own.scenarios): Table {
  return inMillions({
    columns: ["", ...scenarios.map(({ name }) => name)],
    rows: linesOf(result, own).map(([heading, read]) => [heading, ...scenarios.map(read)]),
    caption: captionOf(result),
    dense: true,
    transposed: true,
  });
}

const GRAVITY = ["over", "put-off", "unsettled", "within"];

/** The capacity that fares worst speaks for all. */
function overallCell(result: ScenarioResult, outcome: ScenarioOutcome): Cell {
  const [{ level, own }] = capacitiesIn(outcome).toSorted(
    (a, b) =>
      GRAVITY.indexOf(a.own.verdict) - GRAVITY.indexOf(b.own.verdict) ||
      (a.own.firstOver?.estimate ?? 0) - (b.own.firstOver?.estimate ?? 0) ||
      (b.level.peak.upper ?? 0) / b.own.capacity - (a.level.peak.upper ?? 0) / a.own.capacity,
  );
  return verdictCell(result, level, own, outcome.chanceWithinCapacity);
}

export const isSideBySide = ({ models, plans }: ScenarioResult): boolean =>
  models.length === 1 && plans.length <= MOST_SIDE_BY_SIDE;

export function briefingTable(result: ScenarioResult): Table {
  const { models, plans } = result;
  if (isSideBySide(result)) return sideBySide(result, models[0]);
  const [baseline] = models[0].scenarios;
  const isAlike = models.every(({ scenarios }) => scenarios[0].levels[0].label === baseline.levels[0].label);
  const lines: Line[] = [
    [isAlike ? peakHeading(baseline.levels[0]) : "Peak", ({ levels }) => peakCell(levels[0])],
    baseline.withinCapacity === null
      ? ["When", ({ peakTime }) => shortMoment(result, peakTime.estimate)]
      : ["Within capacity?", (outcome) => overallCell(result, outcome)],
    ...tolls(result)
      .slice(0, 3)
      .toReversed()
      .map(({ label, read }): Line => [
        `${capitalised(label)} averted`,
        (outcome) => (outcome.name === baseline.name ? null : formatInterval(read(outcome))),
      ]),
  ];
  const several = models.length > 1;
  return inMillions({
    columns: ["Plan", ...(several ? ["Model"] : []), ...lines.map(([heading]) => heading)],
    rows: plans.flatMap(({ name }, index) =>
      models.map(({ model, scenarios }, place) => [
        place === 0 ? name : "",
        ...(several ? [model] : []),
        ...lines.map(([, read]) => read(scenarios[index])),
      ]),
    ),
    caption: captionOf(result),
    dense: true,
  });
}

/** For a terminal: each interval or aside goes on a line below its value. */
export function stacked(table: Table): Table {
  const rows = table.rows.flatMap((row) => {
    const parts = row.map((cell, column) =>
      column > 0 && typeof cell === "string" ? /^(\S+) (\(.*\))$/.exec(cell) : null,
    );
    return parts.some(Boolean)
      ? [row.map((cell, column) => parts[column]?.[1] ?? cell), parts.map((part) => part?.[2] ?? "")]
      : [row];
  });
  return { ...table, rows };
}
