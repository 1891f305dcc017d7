/** A chance, with its Monte Carlo standard error. */
export interface Chance {
  probability: number;
  error: number;
}

/** What a particle filter adds to a fit. */
export interface ParticleFit {
  /** In each filter. Where few runs match a value, the filter makes more. */
  particles: number;
  /** The length of a leap, or null for exact runs. */
  step: number | null;
  /** The Monte Carlo standard error of the fit's `logLikelihood`. */
  logLikelihoodError: number;
  /** The standard deviation of one filter's log-likelihood. In a posterior, at typical draws. */
  filterSd: number;
  /** Where the fewest particles were effective, and how many. */
  narrowest: { time: string | number; effective: number };
  /** The last time in the data, of which the chances speak. */
  lastTime: string | number;
  /**
   * The chance that nobody is then in any of the `compartments`: those who are infectious or will be. `isFinal` is false
   * if infection can come again from outside. Null for a model in which nobody leaves one of them.
   */
  over: (Chance & { compartments: string[]; isFinal: boolean }) | null;
  /** The chance that nobody is infected after that time, if nothing changes. Null if infection can come from outside. */
  noMoreInfections: Chance | null;
  /** The people in the `compartments` at each time, reported or not, given all the data: the median and central 95%. */
  course: { of: string[]; time: (string | number)[]; estimate: number[]; lower: number[]; upper: number[] };
}
