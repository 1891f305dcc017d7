import type * as Library from "../../src/index.ts";
import type { Estimate } from "../../src/numerics/estimate.ts";
import {
  caseSeries,
  expectedCases,
  KNOWN_PERIOD,
  lockedDownOutbreak,
  plainOutbreak,
  scattered,
} from "./simulated-cases.ts";

/** The numbers of one model's or law's row. */
export interface FrozenRow {
  name: string;
  logLikelihood: number | null;
  estimates: Record<string, Estimate | null>;
  /** Every tenth expected value, or the quantiles of a forecast. */
  values: number[];
  kinds: string[];
}

const WEEK = [1.3, 1.2, 1.1, 1, 1, 0.8, 0.6];
const weekly = (): Library.Series => caseSeries(scattered(expectedCases().map((mean, day) => mean * WEEK[day % 7])));
const deaths = (): Library.Series =>
  caseSeries(scattered([0, 0, 0, 0, 0, 0, ...expectedCases({ days: 84, reporting: 0.01 })], 2), { name: "deaths" });
const STAYS = scattered(Array<number>(60).fill(70), 3, 3).map((tenths) => (tenths + 1) / 10);

/** Analyses whose results are kept in test/frozen/results-1.json. They take the library, so that any release can run them. */
export function frozenAnalyses(library: typeof Library): Record<string, () => FrozenRow[] | Promise<FrozenRow[]>> {
  const fitted = (
    models: string[],
    series: Library.Series | Library.Series[],
    options: Library.FitOptions,
  ): FrozenRow[] =>
    library
      .fit(
        models.map((name) => library.builtinModel(name)),
        series,
        options,
      )
      .fits.map(({ model, logLikelihood, parameters, outcomes, curves, concerns }) => ({
        name: model,
        logLikelihood,
        estimates: {
          ...parameters,
          ...Object.fromEntries(Object.entries(outcomes ?? {}).map(([name, value]) => [`outcome ${name}`, value])),
        },
        values: curves.flatMap(({ expected }) => expected.filter((_, row) => row % 10 === 9).map(Number)),
        kinds: concerns.map(({ kind }) => kind),
      }));
  const laws = (observed: (number | Library.Duration)[]): FrozenRow[] =>
    library.durations(observed).fits.map(({ distribution, logLikelihood, parameters, median }) => ({
      name: distribution,
      logLikelihood,
      estimates: parameters,
      values: [median],
      kinds: [],
    }));
  return {
    "several models": () => fitted(["sir", "sir-erlang", "sir-power", "sir-delay"], plainOutbreak(), KNOWN_PERIOD),
    "no population": () => fitted(["sir"], { ...plainOutbreak(2), population: undefined }, KNOWN_PERIOD),
    "log-normal noise": () => fitted(["sir"], plainOutbreak(3), { ...KNOWN_PERIOD, noise: "lognormal" }),
    "a delay": () => fitted(["sir"], plainOutbreak(4), { ...KNOWN_PERIOD, delay: ["gamma(4, 3)"] }),
    weekdays: () => fitted(["sir"], weekly(), { ...KNOWN_PERIOD, weekday: true }),
    "two series": () => fitted(["sir"], [plainOutbreak(), deaths()], { ...KNOWN_PERIOD, delay: [0, 6] }),
    "a change": () =>
      fitted(["sir"], lockedDownOutbreak(), { set: { infectiousPeriod: 5, reporting: 0.3 }, changeAt: [30] }),
    "a generation time": () => fitted(["seir"], plainOutbreak(5), { generationTime: 6, set: { latentPeriod: 2 } }),
    "a posterior": () =>
      fitted(["sir"], plainOutbreak(), {
        ...KNOWN_PERIOD,
        method: "bayes",
        prior: { R0: "lognormal(2.5, 1)" },
        seed: 1,
      }),
    "a bootstrap": () =>
      fitted(["sir"], plainOutbreak(), { ...KNOWN_PERIOD, method: "bootstrap", draws: 200, seed: 1 }),
    "exact durations": () => laws(STAYS),
    "censored durations": () =>
      laws(
        STAYS.map((stay) =>
          stay > 10 ? { lower: 10, upper: null } : { lower: Math.floor(stay), upper: Math.floor(stay) + 1 },
        ),
      ),
    "a fitted forecast": async () =>
      (
        await library.forecast(caseSeries(scattered(expectedCases({ days: 49 }))), { model: "sir", ...KNOWN_PERIOD })
      ).forecasts.map(({ horizon, quantiles }) => ({
        name: `week ${horizon}`,
        logLikelihood: null,
        estimates: {},
        values: [quantiles[11]],
        kinds: [],
      })),
  };
}
