import { suggestName } from "../../errors/nearest-name.ts";
import { option } from "../../errors/option.ts";
import { matchRequest } from "../layout/choose-column.ts";
import type { Layout } from "../layout/layout.ts";
import { regionColumns, targetOfRegion, withSiblings } from "../layout/regions-across.ts";
import { countNames, findIndicator, findTarget, type Target } from "../layout/targets.ts";
import { askedMeasure, isTotalLabel, placeLevels } from "../layout/vocabulary.ts";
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

/** Decides which columns to read. `subject` is what the file's name or title says is counted. */
export function makePlans(
  { requests, regions }: Order,
  frame: Frame,
  layout: Layout,
  subject: string,
  { choices }: Reading,
): Plan[] {
  const columns = regionColumns(frame, layout);
  const names = [...new Set(columns.map(({ region }) => region))];
  const hasPlaces = layout.labels.some(({ level }) => level !== undefined);
  // Columns are regions when they are all alike, so that none stands out as the count.
  const areRegions =
    !hasPlaces &&
    names.length > 1 &&
    findIndicator(frame, layout) === undefined &&
    matchRequest(countNames(frame, layout, {}), {}).length > 1;
  if (areRegions) choices.regions = names;
  const isAcross =
    regions === "all"
      ? areRegions
      : regions.length > 0 && (!hasPlaces || regions.every((name) => indexOfName(names, name) >= 0));
  if (!isAcross) {
    const plan = (request: ColumnRequest): Target[] =>
      planColumns(request, frame, layout, subject).map((target) => withSiblings(target, columns));
    return [{ targets: requests.map(plan) }];
  }
  const wanted =
    regions === "all"
      ? names.filter((name) => !isTotalLabel(name))
      : regions.map((name) => findRegionAcross(name, names, areRegions));
  return wanted.map((region) => ({
    region,
    targets: requests.map((request) => [targetOfRegion(request, region, columns)]),
  }));
}
