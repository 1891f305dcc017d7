import type { Series } from "../../data/series.ts";
import { daysInUnit, inUnit } from "../../data/time-unit.ts";
import { InputError } from "../../errors/input-error.ts";
import { type Notice, noticed } from "../../errors/notice.ts";
import { PERIOD } from "../../infer/drift/generation.ts";
import { dataConcerns } from "../../infer/fit/concerns/inputs.ts";
import { unitConcerns } from "../../infer/fit/concerns/units.ts";
import { hasConcern } from "../../infer/fit/ranking.ts";
import { checkFitting, gather, prepareFitting } from "../../infer/fit/fit.ts";
import { withKnowledge } from "../../infer/fit/knowledge.ts";
import type { FitOptions } from "../../infer/fit/options.ts";
import type { Fit, FitResult } from "../../infer/fit/result.ts";
import { nowcastOf } from "../../infer/nowcast/nowcast.ts";
import type { NowcastOptions } from "../../infer/nowcast/result.ts";
import { type RtResult, rtWith } from "../../infer/rt/rt.ts";
import { timingsOf } from "../../infer/rt/timings.ts";
import { estimateWindows } from "../../infer/rt/windows.ts";
import { settleMethod } from "../../infer/sample/methods.ts";
import { builtinModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import { runJob, type RunControl } from "../../numerics/jobs.ts";
import { forecastSeries } from "../forecast/forecast.ts";
import type { ForecastResult } from "../forecast/result.ts";
import type { TheoryResult } from "../theory/theory.ts";
import { accountBase, checkAccount } from "./account.ts";
import { analysisJob } from "./analysis-job.ts";
import type { Assumptions } from "./assumptions.ts";
import { candidateNames } from "./candidates.ts";
import { accountCautions, repeats } from "./cautions.ts";
import { theoryComparison } from "./comparison.ts";
import { findingsOf } from "./findings.ts";
import { completed } from "./late-counts.ts";
import { timingOptionsOf } from "./present.ts";
import { assumedSerialInterval } from "./serial-interval.ts";

/** `prior` and `surveys` bear on the account alone. */
export interface AnalyzeOptions
  extends
    NowcastOptions,
    Omit<FitOptions, "intervals" | "drift" | "method" | "draws" | "chains" | "particles" | "seed"> {
  /** The models to rank beside the account. By default, eleven from the catalogue. */
  models?: Model[];
  /** The serial interval for the windows of `rt`, in days. It stands for the generation time if none is given. */
  serialMean?: number;
  serialSd?: number;
}

type AnalysisPart = "rt" | "forecast" | "theory";

export interface Analysis extends FitResult {
  /** The `model` of the row in `fits` that the findings rest on. Its transmission drifts, unless no such fit could be made. */
  account: string;
  /** What the account comes to, in plain sentences. Read them with `warnings`, which are about it and the data. */
  findings: string[];
  assumptions: Assumptions;
  /** What to know of the ranking in `fits`. */
  rankingConcerns: Notice[];
  /** The account, where the best of the other models relies on an implausible immunity and it does not. Else null. */
  withoutDepletion: Fit | null;
  /** Each of these is null where the series does not suit it, and `omitted` says why. They carry their own warnings. The findings quote this Rt. */
  rt: RtResult | null;
  forecast: ForecastResult | null;
  /** What the first growth implies under each law of the infectious period. */
  theory: TheoryResult | null;
  omitted: Partial<Record<AnalysisPart, string>>;
}

/** The options of the account, in which a serial interval stands in for a generation time that is not given. */
function withSerialInterval(options: FitOptions, days: number, { serialMean, serialSd }: AnalyzeOptions): FitOptions {
  const isKnown =
    options.generationTime !== undefined || options.disease !== undefined || PERIOD in (options.set ?? {});
  if (isKnown || serialMean === undefined || serialSd === undefined) return options;
  return { ...options, generationTime: serialMean / days, generationSd: Math.max(serialSd, 0.1 * serialMean) / days };
}

/**
 * The whole analysis of a series: an account of what transmission did, a verdict on each assumption, other models ranked
 * beside it, and a forecast. It needs no seed, and the result is the same on any number of threads.
 *
 * @example const { findings, assumptions, warnings } = await analyze(series, { generationTime: 5 });
 */
export async function analyze(
  given: Series | Series[],
  options: AnalyzeOptions = {},
  control?: RunControl,
): Promise<Analysis> {
  const {
    models = candidateNames.map(builtinModel),
    serialMean,
    serialSd,
    timeUnit,
    reportDelay,
    asOf,
    prior,
    surveys,
    ...plain
  } = options;
  const reported = [given].flat().map((each) => inUnit(each, timeUnit));
  const [first] = reported;
  const late = { reportDelay, asOf, timeUnit };
  const nowcasts = reported.map((own) => nowcastOf(own, late));
  const corrections = reported.map((own, index) => completed(own, nowcasts[index]));
  const series = corrections.map((own) => own.series);
  // A curve that the user asked for must not be dropped quietly, and its faults are better found before the long part.
  const isAsked = (serialMean ?? serialSd) !== undefined;
  if (isAsked) estimateWindows(first, { serialMean, serialSd, timeUnit });
  const days = first ? daysInUnit(first) : 1;
  const own = withSerialInterval(settleMethod({ ...plain, prior, surveys }, true), days, options);
  const base = accountBase(series, own);
  const known = withKnowledge(plain, [base, ...models], series);
  const fitting = prepareFitting(series, known.options);
  checkFitting(models.length > 0 ? [base, ...models] : [], {
    ...fitting,
    options: { ...known.options, prior, free: own.free },
  });
  const shared = {
    series,
    days,
    options: known.options,
    accountOptions: withKnowledge(own, [base], series).options,
  };
  checkAccount(base, shared);
  const tasks = [base, ...models].map((model) => ({ model, isAccount: model === base }));
  const analysed = await runJob(analysisJob, shared, tasks, control);
  const { concerns, ...result } = gather(
    analysed.map(({ row }) => row),
    fitting,
    [],
    analysed[0].row.model,
  );
  const drifting = result.fits.find(({ model }) => model === analysed[0].row.model) as Fit;
  const account = drifting.converged ? drifting : result.fits[0];
  const assumptions = analysed[0].assumptions as Assumptions;

  const omitted: Analysis["omitted"] = {};
  const optional = <Result>(part: AnalysisPart, compute: () => Result): Result | null => {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      omitted[part] =
        part === "rt" && first.kind === "prevalence"
          ? "It needs new cases, and this series counts those ill at a time."
          : error.text;
      return null;
    }
  };
  const rt = optional("rt", () => {
    const timings = timingsOf(first, { ...timingOptionsOf(own, account), timeUnit });
    if (isAsked) return rtWith(first, { serialMean, serialSd, timeUnit }, timings, nowcasts[0]);
    const { basis, ...serialInterval } = assumedSerialInterval(account, days);
    const curve = rtWith(first, { ...serialInterval, timeUnit }, timings, nowcasts[0]);
    return { ...curve, warnings: [basis, ...curve.warnings], windowWarnings: [basis, ...curve.windowWarnings] };
  });
  const forecast = optional("forecast", () => forecastSeries(first, late));
  const theory = optional("theory", () => theoryComparison(account));
  const aboutData = dataConcerns(fitting.data, { withLeadIn: !account.drift });
  const aboutLate = corrections.flatMap(({ notices }, index) =>
    notices.length > 0 ? [...(nowcasts[index]?.concerns ?? []), ...notices] : [],
  );
  const other = result.fits.find((fit) => fit !== account);
  const isSounder = other && account.drift && hasConcern(other, "depletion") && !hasConcern(account, "depletion");
  const [said, aboutOthers] = [true, false].map((wanted) =>
    known.notices.filter(({ kind }) => (kind !== "model") === wanted),
  );
  const isShown = ({ code }: Notice): boolean => aboutData.some((concern) => concern.code === code);
  return {
    ...result,
    ...noticed([
      ...accountCautions(account, drifting, assumptions),
      ...unitConcerns(first, timeUnit, true),
      ...said,
      ...aboutLate,
      ...aboutData,
    ]),
    account: account.model,
    findings: findingsOf({
      result: { ...result, concerns },
      account,
      assumptions,
      course: rt,
      forecast,
      hasSurvey: !!surveys?.length,
    }),
    assumptions,
    rankingConcerns: [...concerns.filter((concern) => !isShown(concern) && !repeats(concern, account)), ...aboutOthers],
    withoutDepletion: isSounder ? account : null,
    rt,
    forecast,
    theory,
    omitted,
  };
}
