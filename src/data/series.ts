/** What a column counts: new events in each interval, a running total of them, or the number present. */
export type DataKind = "incidence" | "cumulative" | "prevalence";

/** What one unit of time is, in a file whose times are plain numbers. */
export type TimeUnit = "day" | "week";

/** Something about the numbers that a reader should know before trusting a result. */
export interface HealthNote {
  /** A series with an "absent" note is not analysed until the `absent` option says what its blanks mean. */
  kind: "gap" | "negative" | "backlog" | "weekday" | "incomplete" | "absent";
  message: string;
}

/** When a series' counts became known. At `reported[i]`, the count for `time[i]` changed by `values[i]`. */
export interface Triangle {
  /** Nothing reported after this is included. */
  asOf: string | number;
  /** The dates of the copies, where the file held copies of all its data. The first holds all that came before it. */
  copies?: string[] | number[];
  /** Times of the series, ascending. */
  time: string[] | number[];
  reported: string[] | number[];
  /** Negative where a count was revised down. */
  values: number[];
}

/** Counts over time, as read from a file. Plain data. A running total has already been differenced. */
export interface Series {
  kind: "incidence" | "prevalence";
  /** Ascending. ISO dates (the last day of each interval), or the file's own numbers. */
  time: string[] | number[];
  /** Missing is null, never 0. */
  values: (number | null)[];
  /**
   * The length of time that each incidence value covers, ending at its `time`, in days when times are dates. After a
   * gap in a running total it is longer than the step from the row before. Without it, each value covers that step.
   */
  spans?: number[];
  /** Cases infected elsewhere, row by row, where the file tells them apart. They are not in `values`. */
  imported?: (number | null)[];
  /** Given where the file has report dates or dated copies. */
  triangle?: Triangle;
  /** The column that was read. */
  name?: string;
  /** The column that gave the times. Where they are plain numbers, it hints at their unit. */
  timeName?: string;
  /** What plain numbers count, where that is known better than from `timeName`. */
  timeUnit?: TimeUnit;
  region?: string;
  /** The name in full, where `region` is a code and the table of populations has its name. */
  regionName?: string;
  population?: number;
  /** Each choice made in reading, as a sentence. */
  decisions?: string[];
  health?: HealthNote[];
  /** The files read, each with the SHA-256 of its bytes. */
  sources?: { name: string; sha256: string }[];
  warnings?: string[];
}
