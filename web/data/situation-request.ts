// From the view's settings to the options of `situation`, and to the command that does the same.
import type { Series } from "../../src/data/series.ts";
import type { SituationOptions } from "../../src/study/situation/situation.ts";
import type { Cases } from "./read-cases.ts";
import { ALL_REGIONS, dataCommand, type ReadRequest } from "./request.ts";
import type { AnalysisSettings } from "./settings.ts";
import { clockOf, generationIn } from "./timings.ts";

export interface SituationRequest {
  /** All that the answer depends on. */
  question: ReadRequest & { options: SituationOptions };
  /** What `question` reads. */
  regions: Series[];
}

/** With one end only, the library asks for the other. */
function endsOf({ low, high }: AnalysisSettings["delayRange"] = {}): number[] | undefined {
  const ends = [low, high].filter((end) => end !== undefined);
  return ends.length > 0 ? ends : undefined;
}

/** Nothing unless `cases` are counts of new cases. */
export function situationRequest(
  { files, reading, populations }: ReadRequest,
  cases: Cases,
  analysis: AnalysisSettings,
): SituationRequest | undefined {
  const regions = cases.regions ?? (cases.series ? [cases.series] : []);
  if (!regions.some(({ kind }) => kind === "incidence")) return undefined;
  const { disease, delay, reportDelay, horizon, timeUnit } = analysis;
  const { generationTime, generationSd } = generationIn(analysis, clockOf(regions[0], analysis));
  const options = {
    disease,
    generationTime,
    generationSd,
    generationRange: endsOf(analysis.generationRange),
    delay,
    delayRange: endsOf(analysis.delayRange),
    reportDelay,
    asOf: reading.asOf,
    horizon,
    timeUnit,
    borrow: cases.regions && analysis.borrow,
  };
  const region = cases.regions ? ALL_REGIONS : reading.region;
  return { question: { files, reading: { ...reading, region }, populations, options }, regions };
}

export function situationCommand({ question }: SituationRequest): string {
  const { generationRange, delayRange, borrow, ...options } = question.options;
  return dataCommand("situation", question, {
    ...options,
    generationRange: generationRange?.join(),
    delayRange: delayRange?.join(),
    noBorrow: borrow === false,
  });
}
