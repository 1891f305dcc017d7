import { inspectData, inspectRegions, type AnnotatedSeries, type DataInspection } from "../../src/data/read-series.ts";
import { ALL_REGIONS, dataOptionsOf, type ReadRequest } from "./request.ts";
import { MOST_UNASKED } from "./settings.ts";

export interface Cases extends DataInspection {
  /** In place of `series`, where all regions were read. */
  regions?: AnnotatedSeries[];
  /** One for each further column of the request. */
  further?: DataInspection[];
}

export async function readCases(request: ReadRequest): Promise<Cases> {
  const { files, further = [] } = request;
  const options = dataOptionsOf(request);
  if (options.region === ALL_REGIONS) return inspectRegions(files, options);
  const first = await inspectData(files, options);
  const { length } = first.choices.regions;
  const isUnchosen = options.region === undefined && first.refusal?.option === "region";
  if (isUnchosen && length > 1 && length <= MOST_UNASKED && options.population === undefined) {
    const all = await inspectRegions(files, options);
    return all.regions ? all : first;
  }
  if (!first.series) return first;
  const others = further.map(({ column, kind }) => inspectData(files, { ...options, column, kind }));
  return { ...first, further: await Promise.all(others) };
}
