import { toDayNumber } from "../../data/time-axis.ts";
import { checkChoice } from "../../errors/checks.ts";
import { countOf } from "../../errors/wording.ts";
import type { SituationResult } from "../../study/situation/result.ts";
import { NO_ESTIMATE } from "../../infer/rt/warnings.ts";
import type { Chart } from "../chart.ts";
import type { RegionMap } from "../map/region-map.ts";
import type { Block, Page, View } from "../page.ts";
import { panelChart } from "./situation/counts-chart.ts";
import { regionClock } from "./situation/counts.ts";
import { datesTable, regionsTable } from "./situation/csv.ts";
import { withoutOptions } from "./situation/for-reader.ts";
import {
  briefRankingBlocks,
  closerBlocks,
  noteBlocks,
  nounFor,
  rankingBlocks,
  smallChartBlocks,
  type Labelled,
} from "./situation/many-regions.ts";
import { mapChart } from "./situation/map-chart.ts";
import { measureOf } from "./situation/measure.ts";
import {
  answerBlocks,
  chartBlocks,
  detailBlocks,
  lateBlocks,
  lateSentence,
  pictureCharts,
} from "./situation/one-region.ts";
import { withWeeksToCome } from "./situation/present.ts";
import { rowName } from "./situation/ranking.ts";
import { assumedSentences, reasonOf } from "./situation/verdict.ts";
import { timeInWords } from "./situation/words.ts";

export interface SituationViewOptions {
  /** From `regionMap`. */
  map?: RegionMap;
  /** What the rows of the table are: each region's dates (the default), or the regions in order of concern. */
  table?: "dates" | "regions";
  /** The command line that repeats the report. */
  command?: string;
}

const MOST_PICTURED = 12;
/** Names of columns that say nothing of what was counted. */
const UNTELLING = /^(|n|counts?|values?|number|total|rows|incidence|observation)$/i;
const METHOD =
  "Each infection leads to others after the generation time, at a rate (Rt) that may drift or jump. The counts follow " +
  "infections after a delay, with a weekly pattern and chance. Growing or falling means a chance of at least 90%. " +
  "Every range is a 95% interval: if the assumptions hold, the truth lies outside it one time in twenty.";
const METHOD_BLOCK: Block = {
  type: "details",
  summary: "How this was made",
  blocks: [{ type: "paragraph", text: METHOD }],
};

/** A part's first block is its heading. */
const foldedPart = ([first, ...blocks]: Block[]): Block[] =>
  first?.type === "heading" ? [{ type: "details", summary: first.text, blocks }] : [];

/** A region that the data know only by a code takes its name too, from the table of populations or the map. */
function labelled({ regions }: SituationResult, map?: RegionMap): Labelled[] {
  const names = new Map(map?.shapes.map(({ region, name }) => [region, name]));
  const shapes = new Map<string | null, number>();
  for (const { region } of map?.shapes ?? []) shapes.set(region, (shapes.get(region) ?? 0) + 1);
  return regions.map((own, place) => {
    const { region } = own;
    const isMapped = region !== null && /^[A-Z\d.-]+$/.test(region) && shapes.get(region) === 1;
    const name = own.regionName ?? (isMapped ? names.get(region) : null);
    const isNew = name && name.toUpperCase() !== region;
    return { ...own, label: isNew ? `${name} (${region})` : (region ?? `Series ${place + 1}`) };
  });
}

function countedInWords(region: Labelled): string {
  const [name, { isRate, label, noun }] = [region.name ?? "", measureOf(region)];
  if (isRate) return UNTELLING.test(name) ? "Values" : `Values of ${noun}`;
  if (region.counted === "local-cases") return label;
  return UNTELLING.test(name) ? "Counts" : name.toLowerCase() === noun ? label : `Counts of “${name}”`;
}

function heading(regions: Labelled[]): Pick<Page, "title" | "subtitle"> {
  const [first] = regions;
  const place =
    regions.length > 1
      ? countOf(regions.filter(({ isTotal }) => !isTotal).length, nounFor(regions))
      : first.region && first.label;
  const title = place ? `Situation report: ${place}` : "Situation report";
  const known = regions.flatMap((own) => {
    const time = own.late?.asOf ?? own.counts.at(-1)?.date;
    return time === undefined ? [] : { own, time };
  });
  if (known.length === 0) return { title };
  const { own, time } = known.reduce((a, b) => (toDayNumber(b.time) > toDayNumber(a.time) ? b : a));
  const [end, clock] = [own.counts.at(-1)?.date ?? time, regionClock(own)];
  const to = toDayNumber(end) < toDayNumber(time) ? ` to ${timeInWords(end, clock)}` : "";
  return { title, subtitle: `${countedInWords(own)}${to}, as known by ${timeInWords(time, clock)}` };
}

/** For a screen with the options at hand, on which a region is chosen to see it in detail. */
export interface SituationScreen extends Page {
  /** The region that each name in the ranked table stands for. */
  regions: [shown: string, region: string][];
}

function layOut(
  result: SituationResult,
  { map, table = "dates", command }: SituationViewOptions,
): View & { screen(): SituationScreen } {
  checkChoice("table", table, ["dates", "regions"]);
  const { assumed } = result;
  const regions = withWeeksToCome(labelled(result, map)).sort((a, b) => a.rank - b.rank);
  const [first] = regions;
  const isSingle = regions.length === 1;
  const maps = (): Chart[] => (map ? [mapChart(map, regions)] : []);
  const warnings = [...new Set([...result.warnings, ...(map?.warnings ?? [])])];
  const isSaid = (warning: string): boolean =>
    isSingle
      ? warning === reasonOf(first)
      : [NO_ESTIMATE, ...regions.flatMap(({ failure }) => failure ?? [])].some((reason) => warning.includes(reason));
  const cautions: Block = {
    type: "cautions",
    items: warnings.filter((warning) => !isSaid(warning)),
  };
  const assumptions = (): Block[] => {
    const late = regions.filter((own) => own.late?.basis !== "looks-incomplete" && own.counts.length > 0);
    const borrows = regions.some(({ latest }) => latest && latest.borrowed > 0);
    const items = [
      ...assumedSentences(assumed),
      lateSentence(late.find((own) => own.late) ?? late[0] ?? first),
      ...(regions.some(({ forecasts }) => forecasts.length > 0)
        ? ["The forecast goes by the recent weekly totals, and not by Rt. It expects a rise to level off, as most do."]
        : []),
      ...(borrows
        ? [
            `The ${nounFor(regions)}s are somewhat alike, so one with few cases has its trend drawn towards the others'.`,
          ]
        : []),
    ];
    return [
      { type: "heading", text: "What was assumed" },
      { type: "list", items },
    ];
  };
  const forReader = (body: Block[]): Block[] => {
    const keys = new Set(regions.flatMap(({ concerns }) => concerns.flatMap(({ options }) => options)));
    const { blocks, advice } = withoutOptions(body, [...keys]);
    const forAnalyst: Block[] = [
      ...(advice.length > 0 ? [{ type: "list", items: advice } satisfies Block] : []),
      ...(command ? [{ type: "code", text: command } as const] : []),
    ];
    return [
      ...blocks,
      METHOD_BLOCK,
      ...(forAnalyst.length > 0
        ? [{ type: "details", summary: "For the analyst", blocks: forAnalyst } satisfies Block]
        : []),
    ];
  };
  // Imported cases change what the verdict means.
  const isGrave = first.concerns.some(({ severity, code }) => severity !== "note" || code === "imported-cases");
  const one = (): Block[] => [
    ...answerBlocks(first, assumed),
    ...(isGrave ? [cautions, ...chartBlocks(first, assumed)] : [...chartBlocks(first, assumed), cautions]),
    ...lateBlocks(first),
    { type: "charts", charts: maps() },
    ...assumptions(),
    ...detailBlocks(first, assumed),
  ];
  const many = (): Block[] => [
    ...rankingBlocks(regions, assumed),
    { type: "charts", charts: maps() },
    cautions,
    ...smallChartBlocks(regions),
    ...closerBlocks(regions, assumed),
    ...assumptions(),
    ...noteBlocks(regions),
  ];
  const manyToChoose = (): Block[] => [
    ...rankingBlocks(regions, assumed),
    ...foldedPart(smallChartBlocks(regions)),
    cautions,
    ...assumptions(),
    ...noteBlocks(regions),
  ];
  const pictured = (): Chart[] =>
    regions
      .filter(({ counts }) => counts.length > 0)
      .slice(0, MOST_PICTURED)
      .map((own) => panelChart(own, own.label));
  return {
    page: () => ({ ...heading(regions), blocks: forReader(isSingle ? one() : many()) }),
    summary: () => ({
      ...heading(regions),
      blocks: isSingle
        ? [...answerBlocks(first, assumed), cautions, ...lateBlocks(first), ...assumptions()]
        : [...briefRankingBlocks(regions, assumed), cautions],
    }),
    table: () => (table === "regions" ? regionsTable(regions) : datesTable(result.regions)),
    charts: () => (isSingle ? pictureCharts(first, assumed, first.region && first.label) : map ? maps() : pictured()),
    screen: () => ({
      ...heading(regions),
      blocks: [...(isSingle ? one() : manyToChoose()), METHOD_BLOCK],
      regions: regions.flatMap((own) => (isSingle || own.region === null ? [] : [[rowName(own), own.region]])),
    }),
  };
}

/** A page to forward: for one region its verdict and charts, and for several a table ranked by concern. */
export function situationView(result: SituationResult, options: SituationViewOptions = {}): View {
  const { page, summary, table, charts } = layOut(result, options);
  return { page, summary, table, charts };
}

export const situationScreen = (result: SituationResult): SituationScreen => layOut(result, {}).screen();
