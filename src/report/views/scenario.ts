import { countOf, formatNumber } from "../../errors/wording.ts";
import type { ScenarioModel, ScenarioResult } from "../../study/scenario/result.ts";
import type { Block, Cell, Table, View } from "../page.ts";
import { avertedChart, curvesChart } from "./scenario/charts.ts";
import { formatTime } from "./scenario/moments.ts";
import {
  agreementTable,
  differenceTable,
  limitTable,
  outcomeTable,
  strataTable,
  tidyTable,
} from "./scenario/tables.ts";

const shown = (table: Table): Block => ({ type: "table", table });

function modelBlocks(result: ScenarioResult, own: ScenarioModel): Block[] {
  const { model, R0, generationTime, population, contactScale, scenarios } = own;
  const facts = [
    R0 !== null && `R0 ${formatNumber(R0)}`,
    generationTime !== null && `generation time ${formatNumber(generationTime)}`,
    own.unlimited
      ? "no limit on the population"
      : !own.noShares && population > 0 && `population ${formatNumber(population)}`,
    contactScale !== undefined && `contacts × ${formatNumber(contactScale)}`,
  ];
  return [
    { type: "heading", text: `${model}: ${facts.filter(Boolean).join(", ")}` },
    { type: "charts", charts: [curvesChart(result, own)] },
    shown(outcomeTable(result, own)),
    shown(differenceTable(own)),
    ...(scenarios.some(({ limit }) => limit) ? [shown(limitTable(result, own))] : []),
    ...(scenarios[0].strata ? [shown(strataTable(own))] : []),
  ];
}

function blocksOf(result: ScenarioResult): Block[] {
  const { from, until, capacity, seed, models, warnings } = result;
  const facts: [string, Cell][] = [["Counted over", `${formatTime(result, from)} to ${formatTime(result, until)}`]];
  if (capacity !== null) facts.push(["Capacity", capacity]);
  const draws = Math.max(...models.map((own) => own.draws));
  if (draws > 0) facts.push(["Draws", `${draws} from the fit${seed === null ? "" : `, with seed ${seed}`}`]);
  const certainty =
    draws === 0
      ? "The parameters are taken as known, so there are no intervals."
      : "Intervals are 95%, and every scenario runs on the same draws. They take the model, and the strength of each measure, as right.";
  return [
    { type: "cautions", items: warnings },
    { type: "facts", items: facts },
    ...models.flatMap((own) => modelBlocks(result, own)),
    ...(models.length > 1
      ? [{ type: "heading", text: "Across the models" } as const, shown(agreementTable(result))]
      : []),
    { type: "charts", charts: [avertedChart(result)] },
    { type: "paragraph", text: `Cases are all new infections, reported or not. ${certainty}` },
  ];
}

export function scenarioView(result: ScenarioResult): View {
  const title = `${countOf(result.models[0].scenarios.length - 1, "scenario")} against a baseline`;
  return {
    page: () => ({ title, subtitle: result.description ?? undefined, blocks: blocksOf(result) }),
    table: () => tidyTable(result),
  };
}
