// The one table of a briefing. A few plans stand side by side; many, or several models, get a row each.
import { listWords } from "../../../errors/wording.ts";
import type { ScenarioLevel, ScenarioModel, ScenarioOutcome, ScenarioResult } from "../../../study/scenario/result.ts";
import type { Cell, Table } from "../../page.ts";
import { capitalised, chanceInWords } from "../situation/words.ts";
import { capacityInWords, formatCount, formatInterval, formatLevel } from "./amounts.ts";
import { tolls } from "./conclusion.ts";
import { momentInWords, shortMoment, unitHeading } from "./moments.ts";
import { capacitiesIn, type Limit, standingAgainst, worstOf } from "./standing.ts";

export const MOST_SIDE_BY_SIDE = 5;

type Line = [heading: string, read: (outcome: ScenarioOutcome) => Cell];

/** A later peak is shown once it is this many times that by the end. */
const HIGHER = 1.02;
/** With fewer, "over 99%" would claim too much. */
const FEWEST_FOR_PERCENT = 100;
const WORDS = { within: "yes", likely: "probably", doubtful: "maybe", unlikely: "unlikely" };

function peakCell(level: ScenarioLevel): Cell {
  const { peak, laterPeak, capacities } = level;
  const format = formatLevel(level);
  if (laterPeak === null || laterPeak <= HIGHER * peak.estimate) return formatInterval(peak, format);
  const isKnown = capacities.every(({ verdict }) => verdict === "within");
  return `${format(peak.estimate)} (later ${format(laterPeak)}${isKnown ? "" : " or more"})`;
}

function verdictCell(
  result: ScenarioResult,
  { scenarios, draws }: ScenarioModel,
  limit: Limit,
  chance: number | null,
): Cell {
  const { verdict, firstOver } = limit.own;
  const standing = standingAgainst(limit, chance, scenarios[0]);
  if (standing === "over" || standing === "put-off") {
    const time = firstOver?.estimate ?? result.from;
    if (time <= result.from) return "no (over already)";
    return `no (${standing === "over" ? "over from" : "put off to"} ${shortMoment(result, time)})`;
  }
  if (limit.level.assumed) return `${WORDS[standing]} (illustrative)`;
  if (chance === null) return verdict === "unsettled" ? "unknown (still rising)" : WORDS[standing];
  const odds = chance === 1 && draws < FEWEST_FOR_PERCENT ? `all ${draws} draws` : `${chanceInWords(chance)} chance`;
  return `${WORDS[standing]} (${odds})`;
}

const marked = (label: string, assumed: boolean): string => (assumed ? `${label} (illustrative)` : label);

const peakHeading = ({ name, label, assumed }: ScenarioLevel): string =>
  label === name ? `Most people in ${marked(name, assumed)}` : `${capitalised(marked(label, assumed))} at the peak`;

function linesOf(result: ScenarioResult, model: ScenarioModel): Line[] {
  const [baseline] = model.scenarios;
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
          ({ levels }) => {
            const own = levels[place].capacities[limit];
            return verdictCell(result, model, { level: levels[place], own }, own.chanceWithin);
          },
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
  const harms = result.models.some(({ scenarios }) =>
    scenarios.some(({ casesAverted, totals }) =>
      [casesAverted, ...totals.map(({ averted }) => averted)].some(({ estimate, lower }) => (lower ?? estimate) < 0),
    ),
  );
  const sign = harms ? " A minus sign means that many more than in the baseline." : "";
  return `${span}${intervals} Infections include those never reported.${sign}`;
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

export const isSideBySide = ({ models, plans }: ScenarioResult): boolean =>
  models.length === 1 && plans.length <= MOST_SIDE_BY_SIDE;

export function briefingTable(result: ScenarioResult): Table {
  const { models, plans } = result;
  if (isSideBySide(result)) return sideBySide(result, models[0]);
  const [baseline] = models[0].scenarios;
  const alike = baseline.levels.filter(({ label }, place) =>
    models.every(({ scenarios }) => scenarios[0].levels[place]?.label === label),
  );
  const limits = capacitiesIn(baseline).map(({ level, own }) => capacityInWords(level, own.capacity));
  const second = baseline.levels.findIndex(
    (level, place) => place > 0 && level.capacities.length > 0 && alike.includes(level),
  );
  const overall = (outcome: ScenarioOutcome): Cell => {
    const model = models.find(({ scenarios }) => scenarios.includes(outcome)) ?? models[0];
    return verdictCell(result, model, worstOf(outcome), outcome.chanceWithinCapacity);
  };
  const lines: Line[] = [
    [
      alike.includes(baseline.levels[0]) ? peakHeading(baseline.levels[0]) : "Peak",
      ({ levels }) => peakCell(levels[0]),
    ],
    ...(second > 0
      ? [[peakHeading(baseline.levels[second]), ({ levels }) => peakCell(levels[second])] satisfies Line]
      : []),
    limits.length === 0
      ? ["When", ({ peakTime }) => shortMoment(result, peakTime.estimate)]
      : [limits.length > 1 ? "Within every capacity?" : "Within capacity?", overall],
    ...tolls(result)
      .slice(0, second > 0 ? 2 : 3)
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
    caption: `${limits.length > 0 ? `Capacity is ${listWords(limits)}. ` : ""}${captionOf(result)}`,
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
