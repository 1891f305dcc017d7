import type { Series } from "../../data/series.ts";
import type { Notice } from "../../errors/notice.ts";
import type { ModelDocument } from "../../model/model-document.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Matrix } from "../../numerics/linear.ts";
import type { ObservationModel } from "../../observe/observation-model.ts";
import type { ResidualChecks } from "../../observe/residual-checks.ts";
import type { Drift } from "../drift/result.ts";
import type { ParticleFit } from "../particle/result.ts";
import type { Sample } from "../sample/sample.ts";
import type { NoiseName } from "../../observe/noise/table.ts";
import type { Scale } from "../target/scale.ts";

export type { ResidualChecks };

/** A notice about a fit. One saved by the first release has only a kind and a message. */
export interface Concern extends Partial<Notice> {
  kind: Notice["kind"];
  message: string;
}

/** What a fitted model implies if nothing changes. A value is null where it is undefined for the model, or would be impossible. */
export interface Outcomes {
  R0: Estimate | null;
  generationTime: Estimate | null;
  /** At the start. Null also where the outbreak does not grow. */
  doublingTime: Estimate | null;
  /** The highest value of the model's prevalence: as a rule the people infected at once, reported or not. */
  peak: Estimate | null;
  /** In the model's time. */
  peakTime: Estimate | null;
  /** Everyone ever infected, reported or not. */
  finalSize: Estimate | null;
  /** The first series' total so far, plus the count that is still expected. Null for prevalence. */
  finalCount: Estimate | null;
}

/** A fit beside one series. Its arrays have an entry for each of the series' rows, null where the row was not used. */
export interface Curve {
  /** The flow, compartment or defined value that the series was compared with. */
  observes: string;
  expected: (number | null)[];
  /** The expected values without the weekday factors. */
  trend: (number | null)[];
  /** The 95% predictive band. Empty without intervals, as are the residuals. */
  lower: (number | null)[];
  upper: (number | null)[];
  /** Deviance residuals. */
  residuals: (number | null)[];
  /** Reporting on each day from Monday, relative to the week's mean. */
  weekdayFactors: number[] | null;
  checks: ResidualChecks | null;
}

/** The joint uncertainty of the estimates, on the scales where they were searched. `fittedModel` draws from it. */
export interface Uncertainty {
  unknowns: { name: string; scale: Scale; isTime: boolean }[];
  point: number[];
  /** Widened like the intervals. */
  covariance: Matrix;
  /** Whether a normal law with this covariance describes the likelihood. On a ridge it does not. */
  normal: boolean;
  /** Points inside the 95% region, spread along each ridge. Empty where `normal` holds. */
  plausible: number[][];
}

/** A parameter value at which a model becomes a simpler one. */
export interface SpecialCase {
  parameter: string;
  value: number;
  model: string;
  /** Whether the value lies outside the parameter's 95% interval. */
  ruledOut: boolean;
}

/** One model's row. If it could not be fitted, `converged` is false and the first warning gives the reason. */
export interface Fit {
  model: string;
  converged: boolean;
  /** The estimated parameters, with 95% profile-likelihood intervals, widened for chance in who infects whom. */
  parameters: Record<string, Estimate>;
  /** The parameters that were set, or kept at the model's own number. Those that follow a formula are in neither. */
  fixed: Record<string, number>;
  /** How many numbers were estimated, weekday factors included. A point in time counts as three. */
  parameterCount: number;
  logLikelihood: number | null;
  aic: number | null;
  aicc: number | null;
  bic: number | null;
  deltaAic: number | null;
  /** The Akaike weight: the model's share of the support, among those that converged. */
  weight: number | null;
  /**
   * Whether it does not fit badly, and the data fail to tell it from the best model. There may be none. In an analysis,
   * no model is supported that needs an implausible immunity, if the account fits without.
   */
  supported: boolean;
  sumOfSquares: number | null;
  /**
   * A fit with drift, or by particles, adds `infected`: all infections up to the last date, reported or not. Where R0 is
   * per generation of a cycle through vectors, `hostToHostR0` is that of the whole cycle.
   */
  outcomes: (Outcomes & { infected?: Estimate; hostToHostR0?: Estimate }) | null;
  /**
   * The interval of the parameter that measures transmission, and how many times wider it is because the outbreak itself
   * is random and not only its reports. For counts of people it is the interval in `parameters`.
   */
  withChance: { parameter: string; widening: number; lower: number; upper: number } | null;
  specialCases: SpecialCase[];
  /** One for each series. */
  curves: Curve[];
  /** How each series comes from the model, at the estimates. A fit saved by the first release has none. */
  observation?: ObservationModel[];
  uncertainty: Uncertainty | null;
  /** With the methods "bayes", "bootstrap" and "particle": the draws, from which the intervals of `parameters` and `outcomes` then come. */
  sample?: Sample;
  /** With the method "particle": the likelihood's Monte Carlo error, the hidden course, and the chance that the outbreak is over. */
  particle?: ParticleFit;
  /** In a fit with drift: its paths. The likelihood then has them integrated out, and the intervals are a posterior's. */
  drift?: Drift;
  /** The contents of the model's file, so that a saved fit can be run again. */
  definition: ModelDocument;
  /** The parameter that was chosen to give a mean generation time, if one was imposed. */
  tie: { parameter: string; generationTime: number } | null;
  /** Gravest first. `warnings` holds their messages. */
  concerns: Notice[];
  warnings: string[];
}

export interface FitResult {
  format: 1;
  /** Best first. */
  fits: Fit[];
  series: Series[];
  /** That of the first series. Each fit's `observation` has every series' own. */
  noise: NoiseName;
  /** The seed of a posterior, a bootstrap or a particle filter. */
  seed?: number;
  /** The number of values fitted. */
  observations: number;
  /** The date, or the file's own time, at which each model starts: as a rule, one reporting interval before the first value. */
  timeOrigin: string | number;
  /**
   * The unit of every time and rate here, whatever a `definition` says: "day" for dates, and for plain numbers what they
   * count, or null if that is not known. A result saved by an earlier release has none.
   */
  timeUnit?: string | null;
  /** What to know before trusting the best fit or the ranking, gravest first. `warnings` holds their messages. */
  concerns: Notice[];
  warnings: string[];
}
