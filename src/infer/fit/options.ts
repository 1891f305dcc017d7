import type { TimeUnit } from "../../data/series.ts";
import type { NoiseName } from "../../observe/noise/table.ts";
import type { Survey } from "../../observe/surveys.ts";

export const fitMethods = ["likelihood", "bootstrap", "bayes", "particle"] as const;

export interface FitOptions {
  /** Parameters to fix. With several models, a name applies to those that have it. */
  set?: Record<string, number>;
  /** Parameters to estimate, beyond those that the model marks with `fit: true`. */
  free?: string[];
  /** How the data scatter about the model. Negative binomial by default. A list gives each series its own. */
  noise?: NoiseName | NoiseName[];
  /** Whether each day of the week has its own reporting factor. By default, if the series was read as having a weekly rhythm. */
  weekday?: boolean;
  /** Gives every model this mean generation time, by choosing its infectious period to suit. */
  generationTime?: number;
  /** The standard deviation of the generation time, in the models that have a parameter for its spread. */
  generationSd?: number;
  /** A disease with cited defaults for the generation time, its spread and the delay, such as "measles". */
  disease?: string;
  /** Lets transmission follow a smooth path, of estimated size, and allows for chance in who infects whom. */
  drift?: boolean;
  /** Serological surveys, as further data for a fit with drift. */
  surveys?: Survey[];
  /** For each series, the flow, compartment or defined value that it counts. By default, as in the model's `observe`. */
  observe?: string[];
  /**
   * For each series, the time from an event to its report: a number, 0 for none, or a law such as "gamma(7, 4)". The
   * law's first value is the parameter `reportingDelay` (`reportingDelay2` for the second series, and so on). The
   * standard deviation of a gamma or lognormal delay is `reportingDelaySd`.
   */
  delay?: (string | number)[];
  /**
   * When transmission changes, in order: each a date, a time in the data's own numbers, or "estimate". From the first
   * on it is `changeFactor1` times its starting value, from the second `changeFactor2` times, and so on.
   */
  changeAt?: (string | number)[];
  /** The date or time at which models start. By default one reporting interval before the first value, and earlier with a delay. */
  timeOrigin?: string | number;
  /** What the data's times count, if they are plain numbers. By default what their heading says. Every length of time, given or estimated, is in that unit. */
  timeUnit?: TimeUnit;
  /** Values from which the first search starts. */
  start?: Record<string, number>;
  /** How many searches to run for each model. By default, more for a model with more unknowns. */
  starts?: number;
  /** False gives the estimates and the ranking alone: no intervals, bands, outcomes or checks of the residuals. */
  intervals?: boolean;
  /**
   * How intervals are found: by profile likelihood (the default), from simulated repeats of the outbreak, or from the
   * posterior. "particle" gives the posterior of the model's own random process, for small outbreaks.
   */
  method?: (typeof fitMethods)[number];
  /** How many particles each filter has. By default the fit chooses. */
  particles?: number;
  /** Priors such as `{ R0: "lognormal(2.5, 1)" }`, in place of the model file's. A parameter that is given one is estimated. */
  prior?: Record<string, string>;
  /** How many draws to keep in all: by default 2,000 from a posterior and 1,000 from a bootstrap. */
  draws?: number;
  /** At least 4, which is the default. */
  chains?: number;
  seed?: number;
}
