import { option } from "../../errors/option.ts";
import { countOf, formatNumber } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import type { NamedFile } from "../bytes/source.ts";
import { baseName } from "../layout/file-names.ts";
import { findLayout, type Layout, seriesSuitability } from "../layout/layout.ts";
import { splitBy } from "../layout/split.ts";
import { measureOf } from "../layout/vocabulary.ts";
import { quote } from "../names.ts";
import { branchReading, ChoiceError, type Reading } from "../reading.ts";
import type { Series } from "../series.ts";
import { openTable } from "../table/open-table.ts";
import { resolveTimes } from "../time/resolve.ts";
import { activeCases } from "./active.ts";
import { buildSeries, type Built } from "./build-series.ts";
import { type Count, type Harvest, settleCount } from "./counts.ts";
import { gather, type Part } from "./gather.ts";
import { type Imports, separateImports, settleImports } from "./imported.ts";
import { placeableRows, placeUndatedRows } from "./place-undated.ts";
import { makePlans, type Order, type Plan } from "./plans.ts";
import { populationInFile } from "./populations.ts";
import { placeMatcher, regionFilter } from "./region-filter.ts";
import {
  allRegions,
  findRegion,
  meansGroups,
  type PlaceColumn,
  placeColumns,
  type Region,
  soleRegion,
} from "./regions.ts";
import { settleReportDates } from "./report-dates.ts";
import { countingTimes, sharedExtent } from "./series-grid.ts";
import { dropUndatedRows } from "./undated-rows.ts";

const MOST_LABEL_CHOICES = 200;
/** Longer text in a column of regions is a footnote. */
const LONGEST_NAME = 80;

function describeLayout({ shape, time, named }: Layout, { decisions, warnings, settings }: Reading): void {
  if (named) decisions.push(`The columns are those of the ${named.name} layout.`);
  if (time) {
    decisions.push(`Time is in ${time.columns.length > 1 ? "columns" : "column"} ${quote(time.name)}.`);
    if (time.columns.length === 1) settings.dateColumn = time.name;
  } else if (shape === "across") decisions.push("Time runs across the header, with a row for each series.");
  else
    warnings.push("The file has no column of times, so its rows are numbered from 1, and taken to be evenly spaced.");
}

function recordChoices(parts: Part[], { labels }: Layout, places: PlaceColumn[], { choices }: Reading): void {
  const isName = (value: string): boolean => value.length <= LONGEST_NAME && !value.includes(": ");
  if (places.length > 0)
    choices.regions = (places.find(({ values }) => values.length > 1) ?? places[0]).values.filter(isName);
  choices.where = Object.fromEntries(
    labels.flatMap(({ name, level }, label) => {
      const values = [...new Set(parts.map((part) => part.labels[label]))].filter(Boolean);
      return level === undefined && values.length <= MOST_LABEL_CHOICES ? [[name, values]] : [];
    }),
  );
}

function addPopulation(
  { series, subdivisions }: Built,
  region: Region,
  order: Order,
  layout: Layout,
  reading: Reading,
): Series {
  const { options, decisions, warnings } = reading;
  const { populations } = order;
  const listed =
    options.population === undefined
      ? populations?.find({ ...region, name: series.region }, subdivisions, layout.labels)
      : undefined;
  const candidates: [number | string | undefined, string][] = [
    [options.population, `as ${option("population")} says`],
    [options.populations === undefined ? undefined : listed, `from ${populations?.name}`],
    [populationInFile(subdivisions, reading), "from the data file"],
    [listed, `from ${populations?.name}`],
  ];
  const [population, origin] = candidates.find(([size]) => typeof size === "number" && size > 0) ?? [];
  if (typeof listed === "string" && options.populations !== undefined) {
    const isAlone = order.regions !== "all" && order.regions.length < 2 && population === undefined;
    if (isAlone) throw new ChoiceError("populations", `${option("populations")}: ${listed}`);
    warnings.push(`${option("populations")}: ${listed}`);
  }
  if (typeof population !== "number") return series;
  decisions.push(`The population is ${formatNumber(population)}, ${origin}.`);
  const regionName = series.region === undefined ? undefined : populations?.nameOf?.(series.region);
  return { ...series, population, ...(regionName && regionName !== series.region && { regionName }) };
}

function chooseRegions(
  { regions, populations }: Order,
  harvest: Harvest,
  places: PlaceColumn[],
  reading: Reading,
): Region[] {
  const parts = harvest.parts.filter(({ isWanted }) => isWanted);
  if (regions === "all") return allRegions(parts, places);
  if (regions.length === 0)
    return [soleRegion(parts, places, reading.options.sum === true || harvest.layout.shape === "line list")];
  return regions.map((name) => findRegion(name, placeMatcher(name, populations?.codes), parts, places));
}

/** Says which column's values are the regions, and what belongs to none of them. */
function describeSplit(
  regions: Region[],
  order: Order,
  { layout, parts }: Harvest,
  { decisions, warnings }: Reading,
): void {
  const split = layout.labels.find(({ splits }) => splits);
  const groups = layout.labels.find(({ column }) => column === layout.groups);
  if (split) decisions.push(`Each value of ${quote(split.name)} is read as a region.`);
  if (order.regions !== "all") return;
  if (groups && !split)
    decisions.push(`To read each group of ${quote(groups.name)} instead, name it with ${option("by")}.`);
  if (layout.shape !== "line list") return;
  const rowsIn = (some: Part[]): number => sum(some.map(({ lines }) => lines.length));
  const unplaced = rowsIn(parts) - rowsIn(regions.flatMap((region) => region.parts));
  if (unplaced > 0)
    warnings.push(`No region or group is given for ${countOf(unplaced, "case")}, left out of them all.`);
}

/** For each region, the series of each request. */
function carryOut(plan: Plan, regions: Region[], order: Order, harvest: Harvest, reading: Reading): Series[][] {
  const settled = plan.targets.map((targets) =>
    targets.map((target) => {
      const notes = branchReading(reading);
      const count = settleCount(target, harvest, notes);
      return { count, imports: target.imported && settleImports(target.imported, count, harvest, notes), notes };
    }),
  );
  return regions.flatMap((found) => {
    const region = { ...found, name: plan.region ?? found.name };
    const build = ({ count, imports, notes }: { count: Count; imports?: Imports; notes: Reading }): Series => {
      const own = branchReading(notes);
      if (region.name !== undefined) own.decisions.push(`The region is ${quote(region.name)}.`);
      const built = buildSeries(region, count, harvest, own);
      if (imports) built.series = separateImports(built, imports, region, harvest, own);
      const series = addPopulation(built, region, order, harvest.layout, own);
      return { ...series, decisions: own.decisions, warnings: own.warnings };
    };
    try {
      return [settled.map((counts) => (counts.length > 1 ? activeCases(counts.map(build)) : build(counts[0])))];
    } catch (error) {
      // Among all regions, those that lack the row or the indicator asked for are simply not part of the answer.
      if (order.regions === "all" && error instanceof ChoiceError && ["mainland", "column"].includes(error.option))
        return [];
      throw error;
    }
  });
}

/** Reads a file once. Gives, for each region, the series of each request, over all the file's time. */
export async function readFile(file: NamedFile, order: Order, reading: Reading): Promise<Series[][]> {
  const frame = await openTable(file, reading, seriesSuitability);
  const titles = [baseName(file.name).replace(/\.\w+$/, ""), ...frame.titles];
  reading.choices.columns = frame.header;
  let layout = findLayout(frame, reading);
  reading.choices.columns = layout.counts.map((column) => frame.header[column]);
  describeLayout(layout, reading);
  const plans = makePlans(order, frame, layout, [...frame.titles, titles[0]].find(measureOf) ?? "", reading);
  const targets = plans.flatMap((plan) => plan.targets.flat());
  const columns = [
    ...new Set(
      targets.flatMap(({ column, siblings = [], total, imported }) =>
        [column, ...siblings, total, imported?.column].filter((each) => each !== undefined),
      ),
    ),
  ];

  const inRows: Order = plans[0].region === undefined ? order : { ...order, regions: [] };
  const matchers =
    inRows.regions === "all" ? [] : inRows.regions.map((name) => placeMatcher(name, order.populations?.codes));
  const grouped = splitBy(layout.labels, layout.groups);
  const filter = regionFilter(grouped, matchers);
  const gathered = await gather(frame, layout, columns, filter, reading);
  const wanted = inRows.regions === "all" ? "all" : matchers;
  const addsUp = reading.options.sum === true;
  if (
    layout.groups !== undefined &&
    meansGroups(wanted, gathered.parts, grouped, placeColumns(grouped, filter), addsUp)
  )
    layout = { ...layout, labels: grouped };
  const places = placeColumns(layout.labels, filter);
  recordChoices(gathered.parts, layout, places, reading);

  const written = resolveTimes(gathered.times, layout.time?.name ?? "the header", layout.named, reading);
  dropUndatedRows(gathered, written, frame, layout, placeableRows(gathered, written, layout), reading);
  const decided = reading.decisions.length;
  const reports = settleReportDates(gathered, layout, written, reading);
  if (!reports && layout.reports && reading.options.reportColumn !== undefined)
    throw new ChoiceError(
      "reportColumn",
      `${option("reportColumn", layout.reports.name)} gives no dates of report. ${reading.decisions.slice(decided).join(" ")}`,
    );
  placeUndatedRows(gathered, written, layout, reports, reading);
  const times = layout.shape === "line list" ? countingTimes(written, reading) : written;
  const harvest: Harvest = { frame, layout, columns, parts: gathered.parts, times, reports, titles };
  const regions = chooseRegions(inRows, harvest, places, reading);
  describeSplit(regions, inRows, harvest, reading);
  if (layout.shape === "line list" && (wanted === "all" || wanted.length > 0))
    harvest.extent = sharedExtent(harvest, regions.length > 1, reading);
  return plans.flatMap((plan) => carryOut(plan, regions, order, harvest, reading));
}
