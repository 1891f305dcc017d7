import type { Source } from "../../data/bytes/source.ts";
import type { RunControl } from "../../numerics/jobs.ts";
import type { Comparison } from "./comparison.ts";

/** The public files that some parts need. Each may be left out. */
export interface PaperData {
  /** JHU CSSE's global confirmed file, best as released on 4 April 2020. */
  jhuApril?: Source;
  /** JHU CSSE's global confirmed, deaths and recovered files, best as released on 13 September 2020. */
  jhuSeptember?: Source;
  /** JHU CSSE's UID_ISO_FIPS_LookUp_Table.csv. */
  populations?: Source;
  /** Weekly plague deaths in Bombay, 1905-06. */
  bombay?: Source;
  /** HPV clearance times, in columns T_LOWER and T_UPPER. */
  hpv?: Source;
}

/** What every part is given. */
export interface Context {
  data: PaperData;
  seed: number;
  /** Runs for each setting of an epidemic on a graph. */
  runs: number;
  control: RunControl;
}

/** The numbers behind a part's figures, and its printed values beside ours. */
export interface Findings<Figures> {
  figures: Figures;
  comparisons: Comparison[];
}

/** A piece of a paper that can be recomputed by itself. */
export interface Part<Figures, Needed extends keyof PaperData = never> {
  /** The tables and figures that it makes. */
  covers: string;
  needs: Needed[];
  compute(
    context: Context & { data: Required<Pick<PaperData, Needed>> },
  ): Findings<Figures> | Promise<Findings<Figures>>;
}

/** A named line of a figure. */
export interface Curve {
  name: string;
  x: number[];
  y: (number | null)[];
}

/** The lines of one chart, with the setting that tells it from its neighbours. */
export interface Panel {
  setting: string;
  curves: Curve[];
}

/** `count` evenly spaced values, from `low` to `high` inclusive. */
export function evenlySpaced(low: number, high: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => low + ((high - low) * i) / (count - 1));
}
