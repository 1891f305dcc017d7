import { readSeries } from "../../data/read-series.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { fit } from "../../infer/fit/fit.ts";
import type { Fit } from "../../infer/fit/result.ts";
import { builtinModel } from "../../model/catalogue.ts";
import { variance } from "../../numerics/statistics.ts";
import { simulate } from "../../solve/simulate.ts";
import { compareClaim, describeRange, type Comparison } from "./comparison.ts";
import { PERIOD, SIR_FORMS } from "./nikolaou-curves.ts";
import type { Curve, Part } from "./part.ts";

const EARLY_WEEKS = 12;
const PROJECTED_WEEKS = 36;
/** The data do not determine the period, and a free fit runs to an absurd one, so the paper's is used, in weeks. */
const infectiousPeriod = PERIOD / 7;

export interface PlagueFits {
  observed: Curve;
  /** Each form fitted to all the weeks. */
  whole: Curve[];
  /** Each form fitted to the first `earlyWeeks`, at the population of the whole SIR fit, and run on. */
  projected: Curve[];
  earlyWeeks: number;
}

function fitForm(name: string, series: Series, given: Record<string, number> = {}): Fit {
  const set = { infectiousPeriod, reporting: 1, ...given };
  const [found] = fit(builtinModel(name), series, { noise: "least-squares", intervals: false, set }).fits;
  if (!found.converged) throw new InputError(`${name} could not be fitted. ${found.warnings[0]}`);
  return found;
}

/** The share of the counts' variance that a fit explains. */
function rSquared({ sumOfSquares }: Fit, { values }: Series): number {
  const counts = values.filter((value) => value !== null);
  return 1 - (sumOfSquares ?? NaN) / (variance(counts) * (counts.length - 1));
}

/** Weekly deaths under a fit. The model starts one week before the first count. */
function weeklyDeaths({ model, parameters, fixed }: Fit): Curve & { y: number[] } {
  const values = ["population", "initialInfected", "R0", "infectiousPeriod"].map((name) => [
    name,
    parameters[name]?.estimate ?? fixed[name],
  ]);
  const { time, cumulative } = simulate(builtinModel(model), {
    parameters: Object.fromEntries(values),
    until: PROJECTED_WEEKS,
  });
  return {
    name: model,
    x: time.slice(1),
    y: cumulative.infection.slice(1).map((total, week) => total - cumulative.infection[week]),
  };
}

function compareFits(weeks: string, fits: Fit[], series: Series): Comparison {
  const explained = fits.map((found) => rSquared(found, series));
  return compareClaim("Text", `Bombay: R² of the four forms on ${weeks}`, {
    printed: "all fit well",
    computed: describeRange(explained, 3),
    rule: "all above 0.9",
    agrees: explained.every((share) => share > 0.9),
  });
}

export const plagueFits: Part<PlagueFits, "bombay"> = {
  covers: "the claim about the Bombay plague",
  needs: ["bombay"],
  async compute({ data }) {
    const series = await readSeries(data.bombay);
    const early = {
      ...series,
      time: series.time.slice(0, EARLY_WEEKS),
      values: series.values.slice(0, EARLY_WEEKS),
      spans: undefined,
    };
    const fits = SIR_FORMS.map((name) => fitForm(name, series));
    const earlyFits = SIR_FORMS.map((name) =>
      fitForm(name, early, { population: fits[0].parameters.population.estimate }),
    );
    const projected = earlyFits.map(weeklyDeaths);
    const peaks = projected.map(({ y }) => Math.max(...y));
    return {
      figures: {
        observed: { name: "reported", x: series.values.map((_, week) => week + 1), y: series.values },
        whole: fits.map(weeklyDeaths),
        projected,
        earlyWeeks: EARLY_WEEKS,
      },
      comparisons: [
        compareFits("all weeks", fits, series),
        compareFits(`the first ${EARLY_WEEKS} weeks`, earlyFits, early),
        compareClaim("Text", `Bombay: highest weekly deaths projected from ${EARLY_WEEKS} weeks`, {
          printed: "quite different",
          computed: describeRange(peaks, 0),
          rule: "more than 1.5-fold apart",
          agrees: Math.max(...peaks) > 1.5 * Math.min(...peaks),
          reason: "The projections do part, but by less than our rule asks. The paper gives no number and no settings.",
        }),
      ],
    };
  },
};
