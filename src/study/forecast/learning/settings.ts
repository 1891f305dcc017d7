// The settings that were chosen on data. docs/validation/forecasting.md says on which, and how they fare on others.

/** Corrections are learnt from so many weeks ahead, and applied to any. */
export const LEARNT_WEEKS = 4;

/**
 * The weights of the signs in what all regions share, before any record. Weekly totals give a rougher growth rate than
 * daily counts, so the last month counts for more there. In daily counts, a season has no weight until its record earns one.
 */
export const SHARED_PRIORS = {
  weekly: {
    ahead: -0.35,
    slowGrowth: 0.17,
    height: -0.04,
    depth: 0.1,
    season: 0.7,
    week: 0.6,
    holiday: 0.6,
  },
  daily: { ahead: 0, slowGrowth: -0.05, height: 0, depth: 0, season: 0, week: 0, holiday: 0 },
  sd: { ahead: 0.1, slowGrowth: 0.1, height: 0.005, depth: 0.02, season: 0.25, week: 0.3, holiday: 0.3 },
};

/** The same for what sets a region apart. With weekly totals, half of its own growth is at first taken to be chance. */
export const OWN_PRIORS = {
  ahead: { weekly: -0.5, daily: 0, sd: 0.5 },
  slowGrowth: { weekly: 0, daily: 0, sd: 0.25 },
  height: { weekly: 0, daily: 0, sd: 0.06 },
  excess: { weekly: 0, daily: 0, sd: 0.16 },
  gap: { weekly: 0, daily: 0, sd: 0.5 },
  noisyAhead: { weekly: 0, daily: 0, sd: 0.5 },
  season: { weekly: 0.2, daily: 0.2, sd: 0.5 },
};

/** Errors overlap in time, so each is `worth` only a share of an independent one. It keeps `memory` of that each week. */
export const EVIDENCE = { shared: { worth: 0.15, memory: 0.9995 }, own: { worth: 0.1, memory: 0.98 } };

/**
 * A region borrows half as much once its growth has been as far from the others' as theirs from 0, times the root of
 * `halfAt`, or is now `farGrowth` a week from theirs. They never move its log total by over `mostPull` for each week.
 */
export const KINSHIP = { halfAt: 1.5, memory: 0.95, leastGrowth: 0.07, farGrowth: 0.6, mostPull: 0.25 };

export const SEASONS = {
  /** Each year counts this much less than the next. */
  memory: 0.85,
  /** The sd, in days, of the window that gives the broad shape, and of that about New Year in which holidays are sought. */
  windowDays: 21,
  holidayDays: 17,
  /** The shape is shrunk as if this many years had shown none, where errors are `usualError` for each week ahead. */
  blankYears: 0.6,
  usualError: 0.1,
  /** The most years that a related series counts as. */
  relatedYears: 3,
};

/** The weekly share kept of what is remembered for years: how large errors usually are. */
export const YEARS_MEMORY = 0.995;

export const CALIBRATION = {
  /**
   * Until a series has errors of its own, they are taken to be `count` whose size is this `power` of the weeks ahead, as
   * in COVID-19 counts. They fade as its own come.
   */
  prior: { count: 15, power: 0.3, memory: 0.93 },
  /** Errors from fewer weeks of data than this say less of later ones. */
  youngWeeks: 8,
  /** Of the errors at each horizon, of the latest a week ahead, and of a region's against the others'. */
  memory: { long: 0.97, short: 0.65, region: 0.98 },
  /** What the latest errors, a region's and a season's are each shrunk by, in errors of the usual size. */
  shrinkage: { short: 6, region: 20, season: 10 },
};
