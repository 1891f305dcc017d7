import { suggestName } from "../../errors/nearest-name.ts";
import { formatNumber } from "../../errors/wording.ts";
import type { NamedFile } from "../bytes/source.ts";
import { matchRequest } from "../layout/choose-column.ts";
import { baseName } from "../layout/file-names.ts";
import { findLayout, type Layout, seriesSuitability } from "../layout/layout.ts";
import {
  countNames,
  findIndicator,
  findTarget,
  regionsAcross,
  siblingsOf,
  type Target,
  targetOfRegion,
} from "../layout/targets.ts";
import { askedMeasure, isTotalLabel, measureOf } from "../layout/vocabulary.ts";
import { indexOfName, quote } from "../names.ts";
import type { ColumnRequest } from "../options.ts";
import { branchReading, ChoiceError, type Reading } from "../reading.ts";
import type { Series } from "../series.ts";
import type { Frame } from "../table/frame.ts";
import { openTable } from "../table/open-table.ts";
import { resolveTimes } from "../time/resolve.ts";
import { activeCases, activeIngredients } from "./active.ts";
import { buildSeries, type Built, countingTimes, populationInFile } from "./build-series.ts";
import { type Count, type Harvest, settleCount } from "./counts.ts";
import { gather } from "./gather.ts";
import type { Populations } from "./populations.ts";
import { placeMatcher, regionFilter } from "./region-filter.ts";
import {
  allRegions,
  findRegion,
  mainPlace,
  type PlaceColumn,
  placeColumns,
  type Region,
  soleRegion,
} from "./regions.ts";
import { dropUndatedRows } from "./undated-rows.ts";

const MOST_LABEL_CHOICES = 200;

/** What is wanted from a file: these columns, for the named regions, for all, or for its only one. */
export interface Order {
  requests: ColumnRequest[];
  regions: string[] | "all";
  populations?: Populations;
}

/** The columns to read for one region of a table with regions across, or for every region of a long one. */
interface Plan {
  region?: string;
  /** For each request its target, or the three from which active cases are worked out. */
  targets: Target[][];
}

function planColumns(request: ColumnRequest, frame: Frame, layout: Layout, subject: string): Target[] {
  const names = countNames(frame, layout, request);
  const has = (each: ColumnRequest): boolean => matchRequest(names, each, layout.named).length > 0;
  const isDerived = askedMeasure(request.column) === "active" && !has(request) && activeIngredients.every(has);
  return (isDerived ? activeIngredients : [request]).map((each) => findTarget(each, frame, layout, subject));
}

function makePlans(
  { requests, regions }: Order,
  frame: Frame,
  layout: Layout,
  subject: string,
  reading: Reading,
): Plan[] {
  const across = regionsAcross(frame, layout);
  const names = [...across.keys()];
  const hasPlaces = layout.labels.some(({ column, level }) => level !== undefined && frame.types[column] !== "blank");
  const matchesOnce = requests.every(
    (request) => matchRequest(countNames(frame, layout, request), request).length === 1,
  );
  const hasRegionsAcross = !hasPlaces && names.length > 1 && findIndicator(frame, layout) === undefined;
  if (hasRegionsAcross && !matchesOnce) reading.choices.regions = names;
  const inFull = (name: string): string | undefined => names.find((each) => placeMatcher(name)(each, 1) > 0);
  const isAcross =
    regions === "all"
      ? hasRegionsAcross && !matchesOnce
      : regions.length > 0 &&
        (hasPlaces
          ? regions.every((name) => indexOfName(names, name) >= 0)
          : layout.labels.every(({ level }) => level === undefined));
  if (!isAcross) return [{ targets: requests.map((request) => planColumns(request, frame, layout, subject)) }];
  if (!matchesOnce || hasRegionsAcross) reading.choices.regions = names;
  return (regions === "all" ? names.filter((name) => !isTotalLabel(name)) : regions).map((name) => {
    const region = inFull(name);
    if (region === undefined)
      throw new ChoiceError(
        "region",
        hasRegionsAcross && !matchesOnce
          ? `There is no region ${quote(name)} for --region. ${suggestName(name, names)}`
          : `The file has no column of regions, and no column for ${quote(name)}. Leave out --region.`,
      );
    return { region, targets: requests.map((request) => [targetOfRegion(request, frame, across.get(region) ?? [])]) };
  });
}

function describeLayout({ shape, time, named }: Layout, { decisions, warnings, settings }: Reading): void {
  if (named) decisions.push(`The columns are those of the ${named.name} layout.`);
  if (time) {
    decisions.push(`Time is in ${time.columns.length > 1 ? "columns" : "column"} ${quote(time.name)}.`);
    if (time.columns.length === 1) settings.dateColumn = time.name;
  } else if (shape === "across") decisions.push("Time runs across the header, with a row for each series.");
  else
    warnings.push("The file has no column of times, so its rows are numbered from 1, and taken to be evenly spaced.");
}

function recordChoices({ layout, parts }: Harvest, places: PlaceColumn[], { choices }: Reading): void {
  const main = mainPlace(parts, places);
  if (main) choices.regions = (places.find(({ values }) => values.length > 1) ?? main).values;
  choices.where = Object.fromEntries(
    layout.labels.flatMap(({ name, level }, label) => {
      const values = [...new Set(parts.map(({ labels }) => labels[label]))];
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
    [options.population, "as --population says"],
    [options.populations === undefined ? undefined : listed, `from ${populations?.name}`],
    [populationInFile(subdivisions, reading), "from the data file"],
    [listed, `from ${populations?.name}`],
  ];
  const [population, origin] = candidates.find(([size]) => typeof size === "number" && size > 0) ?? [];
  if (typeof listed === "string" && options.populations !== undefined) {
    const isAlone = order.regions !== "all" && order.regions.length < 2 && population === undefined;
    if (isAlone) throw new ChoiceError("populations", `--populations: ${listed}`);
    warnings.push(`--populations: ${listed}`);
  }
  if (typeof population !== "number") return series;
  decisions.push(`The population is ${formatNumber(population)}, ${origin}.`);
  return { ...series, population };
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

/** Reads a file once. Gives, for each region, the series of each request, over all the file's time. */
export async function readFile(file: NamedFile, order: Order, reading: Reading): Promise<Series[][]> {
  const frame = await openTable(file, reading, seriesSuitability);
  const titles = [baseName(file.name).replace(/\.\w+$/, ""), ...frame.titles];
  reading.choices.columns = frame.header;
  const layout = findLayout(frame, reading);
  reading.choices.columns = layout.counts.map((column) => frame.header[column]);
  describeLayout(layout, reading);
  const plans = makePlans(order, frame, layout, [...frame.titles, titles[0]].find(measureOf) ?? "", reading);
  const read = plans.flatMap(({ targets }) => targets.flat().flatMap(({ column }) => column ?? []));
  const columns = [...new Set([...read, ...read.slice(0, 40).flatMap((column) => siblingsOf(column, frame, layout))])];
  const inRows: Order = plans[0].region === undefined ? order : { ...order, regions: [] };
  const matchers =
    inRows.regions === "all" ? [] : inRows.regions.map((name) => placeMatcher(name, order.populations?.codes));
  const filter = regionFilter(layout.labels, matchers);
  const gathered = await gather(frame, layout, columns, filter, reading);
  const places = placeColumns(layout.labels, filter);
  const times = resolveTimes(gathered.times, layout.time?.name ?? "the header", layout.named, reading);
  dropUndatedRows(gathered, times, frame, layout, reading);
  const counted = layout.shape === "line list" ? countingTimes(times, reading) : times;
  const harvest: Harvest = { frame, layout, columns, parts: gathered.parts, times: counted, titles };
  recordChoices(harvest, places, reading);
  const regions = chooseRegions(inRows, harvest, places, reading);

  return plans.flatMap((plan) => {
    const settled = plan.targets.map((targets) => targets.map((target) => settle(target, harvest, reading)));
    return regions.flatMap((found) => {
      const region = { ...found, name: plan.region ?? found.name };
      const build = ({ count, notes }: Settled): Series => {
        const own = branchReading(notes);
        if (region.name !== undefined) own.decisions.push(`The region is ${quote(region.name)}.`);
        const series = addPopulation(buildSeries(region, count, harvest, own), region, order, layout, own);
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
  });
}

interface Settled {
  count: Count;
  notes: Reading;
}

function settle(target: Target, harvest: Harvest, reading: Reading): Settled {
  const notes = branchReading(reading);
  return { count: settleCount(target, harvest, notes), notes };
}
