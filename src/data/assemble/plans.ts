import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { ageBand } from "../layout/age-bands.ts";
import { matchRequest } from "../layout/choose-column.ts";
import type { Layout } from "../layout/layout.ts";
import { localOfPair, withImported } from "../layout/origins.ts";
import { type RegionColumn, regionColumns, targetOfRegion, withSiblings } from "../layout/regions-across.ts";
import { splitsAcross } from "../layout/split.ts";
import { countNames, findIndicator, findTarget, type Target } from "../layout/targets.ts";
import { askedMeasure, isTotalLabel, placeLevels, saysAge } from "../layout/vocabulary.ts";
import { indexOfName, quote } from "../names.ts";
import type { ColumnRequest } from "../options.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import type { Frame } from "../table/frame.ts";
import { activeIngredients } from "./active.ts";
import type { Populations } from "./populations.ts";
import { placeMatcher } from "./region-filter.ts";

/** What is wanted from a file: these columns, for the named regions, for all, or for its only one. */
export interface Order {
  requests: ColumnRequest[];
  regions: string[] | "all";
  populations?: Populations;
}

/** The columns to read for one region of a table with regions across, or for every region of any other. */
export interface Plan {
  region?: string;
  /** For each request its target, or the three from which active cases are worked out. */
  targets: Target[][];
}

function planColumns(request: ColumnRequest, frame: Frame, layout: Layout, subject: string): Target[] {
  const names = countNames(frame, layout, request);
  const has = (each: ColumnRequest): boolean => matchRequest(names, each, { named: layout.named }).length > 0;
  const isDerived = askedMeasure(request.column) === "active" && !has(request) && activeIngredients.every(has);
  return (isDerived ? activeIngredients : [request]).map((each) => findTarget(each, frame, layout, subject));
}

function findRegionAcross(name: string, names: string[], areRegions: boolean): string {
  const match = placeMatcher(name);
  const region = names[indexOfName(names, name)] ?? names.find((each) => match(each, placeLevels.country) > 0);
  if (region !== undefined) return region;
  throw new ChoiceError(
    "region",
    areRegions
      ? `There is no region ${quote(name)} for ${option("region")}. ${suggestName(name, names)}`
      : `The file has no column of regions, and no column for ${quote(name)}. Leave out ${option("region")}.`,
  );
}

/** Whether a column is asked for that is not one of the age groups, nor what those count. */
function asksOther(requests: ColumnRequest[], columns: RegionColumn[]): boolean {
  const counted = columns.flatMap(({ region, counted }) => (ageBand(region) ? counted || "cases" : []));
  return requests.some(({ column }) => column !== undefined && matchRequest(counted, { column }).length === 0);
}

/** Decides which columns to read. `subject` is what the file's name or title says is counted. */
export function makePlans(
  { requests, regions }: Order,
  frame: Frame,
  layout: Layout,
  subject: string,
  reading: Reading,
): Plan[] {
  const columns = regionColumns(frame, layout);
  const all = [...new Set(columns.map(({ region }) => region))];
  const byAge = splitsAcross(frame, reading);
  const hasPlaces = !byAge && layout.labels.some(({ level }) => level !== undefined);
  const mayBeAcross = !hasPlaces && all.length > 1 && findIndicator(frame, layout) === undefined;
  // Columns are regions when they are all alike, so that none stands out as the count.
  const rivals = mayBeAcross ? matchRequest(countNames(frame, layout, {}), {}) : [];
  const areAlike = rivals.length > 1 && localOfPair(rivals) === undefined;
  const ages = all.filter((name) => ageBand(name) ?? (saysAge(name) && /\d/.test(name)));
  const areAges =
    byAge || (mayBeAcross && !areAlike && ages.length > 1 && regions === "all" && !asksOther(requests, columns));
  const names = areAges ? ages : all;
  const areRegions = areAlike || areAges;
  if (areRegions) reading.choices.regions = names;
  const hasRegionRows = hasPlaces || (layout.groups !== undefined && !areRegions);
  const isAcross =
    regions === "all"
      ? areRegions
      : regions.length > 0 && (!hasRegionRows || regions.every((name) => indexOfName(names, name) >= 0));
  // Imported cases go with the first column that is asked for.
  const withOrigins = (targets: Target[][]): Target[][] =>
    targets.map((own, index) => (index > 0 ? own : own.with(0, withImported(own[0], frame, layout, reading))));
  if (!isAcross) {
    const plan = (request: ColumnRequest): Target[] =>
      planColumns(request, frame, layout, subject).map((target) => withSiblings(target, columns));
    return [{ targets: withOrigins(requests.map(plan)) }];
  }
  const wanted =
    regions === "all"
      ? names.filter((name) => !isTotalLabel(name))
      : regions.map((name) => findRegionAcross(name, names, areRegions));
  return wanted.map((region) => ({
    region,
    targets: withOrigins(requests.map((request) => [targetOfRegion(request, region, columns)])),
  }));
}
