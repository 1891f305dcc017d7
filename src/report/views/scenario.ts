import { countOf, formatNumber } from "../../errors/wording.ts";
import type { ScenarioModel, ScenarioResult } from "../../study/scenario/result.ts";
import { inTodaysForm, type SavedScenarioResult } from "../../study/scenario/saved-result.ts";
import type { Block, Page, Table, View } from "../page.ts";
import { briefingTable, isSideBySide, MOST_SIDE_BY_SIDE, sideBySide, stacked } from "./scenario/briefing-table.ts";
import { levelCharts, seriesCharts } from "./scenario/charts.ts";
import { conclusionOf } from "./scenario/conclusion.ts";
import { tidyTable } from "./scenario/csv.ts";
import { lengthInWords } from "./scenario/moments.ts";
import { plansInWords } from "./scenario/plans.ts";
import { furtherTables, limitTable, strataTables } from "./scenario/tables.ts";

const shown = (table: Table): Block => ({ type: "table", table });
const heading = (text: string): Block => ({ type: "heading", text });

function modelInWords(result: ScenarioResult, own: ScenarioModel): string {
  const { model, R0, generationTime, population, contactScale } = own;
  const facts = [
    R0 !== null &&
      `R0 ${formatNumber(R0)}${own.hostToHostR0 === undefined ? "" : ` per generation (${formatNumber(own.hostToHostR0)} from host to host)`}`,
    generationTime !== null && `generation time ${lengthInWords(result, generationTime)}`,
    own.unlimited
      ? "no limit on the population"
      : !own.noShares && population > 0 && `population ${formatNumber(population)}`,
    contactScale !== undefined && `contacts × ${formatNumber(contactScale)}`,
  ];
  return `Model ${model}: ${facts.filter(Boolean).join(", ")}.`;
}

function notesOf(result: ScenarioResult): string[] {
  const { models, seed } = result;
  const draws = Math.max(...models.map((own) => own.draws));
  const certainty =
    draws === 0
      ? "The parameters are taken as known, so there are no intervals."
      : `Every plan runs on the same ${draws} draws from the fit${seed === null ? "" : `, with seed ${seed}`}. Intervals and chances take the model, and the strength of each measure, as right. Two plans can differ clearly even where their bands overlap.`;
  return [...models.map((own) => modelInWords(result, own)), certainty];
}

function detailsOf(result: ScenarioResult, own: ScenarioModel): Block {
  const chunks = Array.from(
    { length: isSideBySide(result) ? 0 : Math.ceil(own.scenarios.length / MOST_SIDE_BY_SIDE) },
    (_, chunk) =>
      sideBySide(result, own, own.scenarios.slice(chunk * MOST_SIDE_BY_SIDE, (chunk + 1) * MOST_SIDE_BY_SIDE)),
  );
  const summary = result.models.length > 1 ? `Every figure in ${own.model}` : "Totals and the times of peaks";
  return { type: "details", summary, blocks: [...chunks, ...furtherTables(result, own)].map(shown) };
}

/** A terminal shows every caution as a warning, and has no room for intervals beside their values. */
function pageOf(result: ScenarioResult, inTerminal: boolean): Page {
  const { models, concerns } = result;
  const said = (isNote: boolean): string[] =>
    concerns.filter(({ severity }) => (severity === "note") === isNote).map(({ message }) => message);
  const levels = models.flatMap((own) => levelCharts(result, own));
  const reported = seriesCharts(result, models[0]);
  // One series comes early if no level's chart holds data, or if that gives the first chart the page's whole width.
  const early = models[0].series.some(({ level }) => level !== null) && levels.length % 2 === 1 ? 0 : 1;
  const table = briefingTable(result);
  const blocks: Block[] = [
    { type: "paragraph", text: conclusionOf(result), lead: true },
    { type: "cautions", items: said(false) },
    { type: "charts", charts: [...levels, ...reported.slice(0, early)] },
    heading("The plans"),
    { type: "facts", items: plansInWords(result) },
    heading("What each plan does"),
    shown(inTerminal ? stacked(table) : table),
    ...(result.find ? [heading(result.find === "weakest" ? "How much is enough" : "How late it can start")] : []),
    ...models.flatMap((own) => (own.scenarios.some(({ limit }) => limit) ? shown(limitTable(result, own)) : [])),
    ...models.flatMap((own) =>
      own.scenarios[0].strata
        ? [heading(models.length > 1 ? `By group, in ${own.model}` : "By group"), ...strataTables(own).map(shown)]
        : [],
    ),
    ...(reported.length > early
      ? [heading("The other series"), { type: "charts", charts: reported.slice(early) } as const]
      : []),
    heading("What this rests on"),
    { type: "list", items: [...notesOf(result), ...(inTerminal ? [] : said(true))] },
    ...models.map((own) => detailsOf(result, own)),
  ];
  return {
    title: `Briefing on ${countOf(result.plans.length - 1, "plan")}`,
    subtitle: result.description ?? undefined,
    blocks,
  };
}

export function scenarioView(saved: SavedScenarioResult): View {
  const result = inTodaysForm(saved);
  return { page: () => pageOf(result, false), summary: () => pageOf(result, true), table: () => tidyTable(result) };
}
