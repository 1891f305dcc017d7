import { option } from "../../../errors/option.ts";
import { countOf, formatNumber, listWords } from "../../../errors/wording.ts";
import type { WeekForecast } from "../../../study/forecast/result.ts";
import { quantileAt } from "../../../study/forecast/levels.ts";
import { weeksOf, type RankedForecast } from "../../../study/forecast/ranking.ts";
import type { SavedForecast } from "../../../study/saved-results.ts";
import type { Block, Cell, Table } from "../../page.ts";
import { commonest } from "../situation/present.ts";
import { capitalised, groupNoun, signedPercent } from "../situation/words.ts";
import { weekTable } from "./one-region.ts";
import { isCurrentCount, isLate } from "./weeks.ts";

/** A table longer than `all` shows only its `first` rows. */
const PAGE_ROWS = { all: 30, first: 20 };
const TERMINAL_ROWS = { all: 20, first: 15 };
const MOST_NAMED = 3;
/** A change between smaller whole counts than this means little as a percentage. */
const FEWEST_COMPARED = 10;
const MANY_FOLD = 5;
/** The largest regions are shown whatever their outlook. */
const ALWAYS_SHOWN = 5;
const OUTLOOKS = { rise: "Likely rise", unclear: "Unclear", fall: "Likely fall" };

type Ranking = readonly RankedForecast[];

const labelOf = ({ regions }: SavedForecast, index: number): string => regions[index].region ?? `Series ${index + 1}`;
const nounOf = (result: SavedForecast): string => groupNoun(result.regions.map((_, index) => labelOf(result, index)));
const horizonOf = (result: SavedForecast): number => weeksOf(result, 0).length;
const usualEnd = ({ regions }: SavedForecast): string | number | undefined =>
  commonest(regions.map(({ weeks }) => weeks.at(-1)?.end));

function shownOf(ranking: Ranking, { all, first }: typeof PAGE_ROWS): Ranking {
  if (ranking.length <= all) return ranking;
  const current = ranking.filter(({ isTotal, isStale }) => !isTotal && !isStale);
  const largest = current.toSorted((a, b) => (b.latest ?? 0) - (a.latest ?? 0)).slice(0, ALWAYS_SHOWN);
  const others = ranking.filter((row) => !largest.includes(row)).slice(0, first - largest.length);
  return ranking.filter((row) => largest.includes(row) || others.includes(row));
}

function inWords({ quantiles }: WeekForecast): string {
  const [median, lower, upper] = [0.5, 0.025, 0.975].map((level) => formatNumber(quantileAt(quantiles, level)));
  return `${median} (${lower} to ${upper})`;
}

function latestCell(result: SavedForecast, { index, latest }: RankedForecast): Cell {
  const week = result.regions[index].weeks.at(-1);
  if (!week || latest === null) return null;
  if (!isLate(week)) return week.total;
  return `~${formatNumber(Number.isInteger(week.total) ? Math.round(latest) : latest)}`;
}

function answer(result: SavedForecast, ranking: Ranking): string {
  const parts = ranking.filter(({ isTotal, isStale }) => !isTotal && !isStale);
  const stale = ranking.filter(({ isStale }) => isStale).length;
  const [risingNow, fallingNow] = ["rise", "fall"].map(
    (own) => parts.filter(({ firstDirection }) => firstDirection === own).length,
  );
  const [rising, falling, unclear] = ["rise", "fall", "unclear"].map((own) =>
    parts.filter(({ direction }) => direction === own),
  );
  const labels = rising.map(({ index }) => labelOf(result, index));
  // A numeric code would read as another count.
  const isNamed = labels.length > 0 && labels.length <= MOST_NAMED && !labels.some((label) => /^\d+$/.test(label));
  const names = isNamed ? ` (${listWords(labels)})` : "";
  const share = rising.length === parts.length ? "all" : `${rising.length || "none"} of`;
  const sentences = [
    `In ${countOf(horizonOf(result), "week")}, counts are likely to be higher than now in ${share} ` +
      `${countOf(parts.length, nounOf(result))}${names}${falling.length > 0 ? `, and lower in ${falling.length}` : ""}.`,
    ...(unclear.length > 0 ? [`It is unclear in ${unclear.length}.`] : []),
    ...(horizonOf(result) > 1
      ? [`Next week they are likely to be higher in ${risingNow || "none"}, and lower in ${fallingNow || "none"}.`]
      : []),
    ...(stale > 0 ? [`The data of ${stale} more stopped long before the rest.`] : []),
  ];
  const whole = ranking.find(({ isTotal }) => isTotal);
  const last = whole && weeksOf(result, whole.index).at(-1);
  if (whole && last) {
    const cell = latestCell(result, whole);
    const now =
      cell === null
        ? ""
        : `, against ${typeof cell === "number" ? formatNumber(cell) : cell.replace("~", "about ")} now`;
    sentences.push(
      `Their total, ${labelOf(result, whole.index)}, is forecast at ${inWords(last)} in ${countOf(horizonOf(result), "week")}${now}.`,
    );
  }
  return sentences.join(" ");
}

function rankedTable(result: SavedForecast, ranking: Ranking): Table {
  const [horizon, end] = [horizonOf(result), usualEnd(result)];
  const rows = ranking.map((row): Cell[] => {
    const { index, isTotal, latest, change, direction } = row;
    const [ahead, last] = [weeksOf(result, index), result.regions[index].weeks.at(-1)];
    const median = quantileAt(ahead[horizon - 1].quantiles, 0.5);
    const isFew = Number.isInteger(median) && median + (latest ?? 0) < FEWEST_COMPARED;
    return [
      `${isTotal ? "Total: " : ""}${labelOf(result, index)}${last && last.end !== end ? ` (to ${last.end})` : ""}`,
      latestCell(result, row),
      ...[...new Set([0, horizon - 1])].map((week) => inWords(ahead[week])),
      change === null || isFew
        ? null
        : change >= MANY_FOLD - 1
          ? `×${formatNumber(1 + change, 2)}`
          : signedPercent(change),
      row.isStale ? "Out of date" : OUTLOOKS[direction],
    ];
  });
  const isCurrent = isCurrentCount(result.regions[0]);
  const weeks = [
    isCurrent ? "Latest" : "Last week",
    isCurrent ? "In 1 week" : "Next week",
    ...(horizon > 1 ? [`In ${horizon} weeks`] : []),
  ];
  return { columns: [capitalised(nounOf(result)), ...weeks, "Change", "Outlook"], rows };
}

function notes(result: SavedForecast, shown: Ranking): string[] {
  const [end, ahead] = [usualEnd(result), countOf(horizonOf(result), "week")];
  return [
    `Likely rises come first, then unclear ones and likely falls, each by the median in ${ahead}${shown.length < result.regions.length ? `; the ${ALWAYS_SHOWN} largest are always shown` : ""}. "Likely" is a chance of 75% or more.`,
    `${isCurrentCount(result.regions[0]) ? `The latest count is of ${end}` : `Last week ended on ${end}`}, and the change is from then to the median in ${ahead}. Ranges are 95% intervals.`,
    ...(shown.some((row) => typeof latestCell(result, row) === "string")
      ? ["~ includes what is still to be reported."]
      : []),
  ];
}

/** The answer and the ranked table, with its later rows folded. */
export function rankingBlocks(result: SavedForecast, ranking: Ranking): Block[] {
  const shown = shownOf(ranking, PAGE_ROWS);
  const folded = ranking.filter((row) => !shown.includes(row));
  const rest: Block = {
    type: "details",
    summary: `The other ${countOf(folded.length, nounOf(result))}`,
    blocks: [{ type: "table", table: rankedTable(result, folded) }],
  };
  return [
    { type: "paragraph", text: answer(result, ranking), lead: true },
    { type: "table", table: { ...rankedTable(result, shown), caption: notes(result, shown).join(" ") } },
    ...(folded.length > 0 ? [rest] : []),
  ];
}

/** As `rankingBlocks`, for a terminal. */
export function briefRankingBlocks(result: SavedForecast, ranking: Ranking): Block[] {
  const shown = shownOf(ranking, TERMINAL_ROWS);
  const others =
    ranking.length > shown.length ? `the other ${countOf(ranking.length - shown.length, nounOf(result))}, ` : "";
  return [
    { type: "paragraph", text: answer(result, ranking) },
    { type: "table", table: rankedTable(result, shown) },
    {
      type: "list",
      items: [...notes(result, shown), `${option("out", "forecast.html")} has ${others}every week and the charts.`],
    },
  ];
}

/** Every week of every region, folded. */
export function everyWeekBlock(result: SavedForecast, ranking: Ranking): Block {
  const table = weekTable(
    ranking.flatMap(({ index }) => weeksOf(result, index)),
    result.regions[0],
    true,
  );
  return { type: "details", summary: `Every week of every ${nounOf(result)}`, blocks: [{ type: "table", table }] };
}
