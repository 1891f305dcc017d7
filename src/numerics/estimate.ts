/** A value with its 95% interval. An end is null where the data set no limit, or where no interval was asked for. */
export interface Estimate {
  estimate: number;
  lower: number | null;
  upper: number | null;
}
