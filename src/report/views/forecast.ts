import { rankForecasts } from "../../study/forecast/ranking.ts";
import type { SavedForecast } from "../../study/saved-results.ts";
import type { Chart } from "../chart.ts";
import type { Block, Page, View } from "../page.ts";
import { fanChart } from "./forecast/fan-chart.ts";
import { hubTable, type HubNames } from "./forecast/hub-table.ts";
import { briefRankingBlocks, everyWeekBlock, rankingBlocks } from "./forecast/many-regions.ts";
import { regionBlocks } from "./forecast/one-region.ts";
import { isCurrentCount } from "./forecast/weeks.ts";

export { hubTable, type HubNames };

/** With more regions, a page has a ranked table, and charts of only its first rows. */
const MOST_DETAILED = 4;
const MOST_CHARTED = 12;

export function forecastView(result: SavedForecast, hubNames?: HubNames): View {
  const { model, regions, warnings } = result;
  const pageOf = (blocks: Block[]): Page => ({
    title: regions.length === 1 && regions[0].region ? `Forecast: ${regions[0].region}` : "Forecast",
    subtitle: `${regions.some(isCurrentCount) ? "The count on the last day of each week" : "Weekly totals"}, from the ${model} model`,
    blocks,
  });
  const cautions: Block = { type: "cautions", items: warnings };
  const table: View["table"] = () => hubTable(result, hubNames);
  if (regions.length <= MOST_DETAILED)
    return {
      page: () => pageOf([cautions, ...regions.flatMap((_, index) => regionBlocks(result, index))]),
      charts: () => regions.map((_, index) => fanChart(result, index)),
      table,
    };
  const ranking = rankForecasts(result);
  const charts = (): Chart[] => ranking.slice(0, MOST_CHARTED).map(({ index }) => fanChart(result, index));
  const page = (): Page =>
    pageOf([
      ...rankingBlocks(result, ranking),
      cautions,
      {
        type: "heading",
        text: regions.length > MOST_CHARTED ? `The first ${MOST_CHARTED}, week by week` : "Week by week",
      },
      { type: "charts", charts: charts() },
      everyWeekBlock(result, ranking),
    ]);
  return { page, summary: () => pageOf([...briefRankingBlocks(result, ranking), cautions]), charts, table };
}
