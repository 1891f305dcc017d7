// The series of a fit whose model may have groups: then each region is a series of its own.
import type { AnnotatedSeries } from "../data/read-series.ts";
import { InputError } from "../errors/input-error.ts";
import type { FitOptions } from "../infer/fit/options.ts";
import type { Model } from "../model/model.ts";
import { type ColumnsFlags, loadEachColumn, loadRegionColumns } from "./data-options.ts";

export interface GroupedDataFlags extends Omit<ColumnsFlags, "region"> {
  region?: string[];
}

/** The series, region by region, and the options that were given for each column, again for every region. */
export async function loadGroupedData<Options extends FitOptions>(
  data: string,
  { region = [], ...flags }: GroupedDataFlags,
  models: readonly Model[],
  options: Options,
): Promise<{ series: AnnotatedSeries[]; options: Options }> {
  const isDivided = models.every(({ strata }) => strata);
  const isEach = isDivided && !flags.sum && region.some((name) => name.toLowerCase() === "all");
  if (region.length < 2 && !isEach)
    return { series: await loadEachColumn(data, { ...flags, region: region[0] }), options };
  if (!isDivided)
    throw new InputError(
      "A model without groups is fitted to one region. Give --patches or --ages to fit several together, or use `epikin sweep fit` to fit each by itself.",
    );
  const { column: columns = [], kind: kinds = [], ...rest } = flags;
  const count = Math.max(1, columns.length);
  const requests = Array.from({ length: count }, (_, k) => ({ column: columns[k], kind: kinds[k] ?? kinds[0] }));
  const regions = await loadRegionColumns(data, { ...rest, region }, requests);
  const repeated = <Given>(given: Given): Given =>
    Array.isArray(given) && given.length === count ? (regions.flatMap(() => given) as Given) : given;
  return {
    series: regions.flat().map((own) => (own.region ? { ...own, name: `${own.name} in ${own.region}` } : own)),
    options: {
      ...options,
      observe: repeated(options.observe),
      delay: repeated(options.delay),
      noise: repeated(options.noise),
    },
  };
}
