import { readSeries } from "../../data/read-series.ts";
import type { Series } from "../../data/series.ts";
import { InputError } from "../../errors/input-error.ts";
import { fit } from "../../infer/fit/fit.ts";
import type { Fit } from "../../infer/fit/result.ts";
import { builtinModel } from "../../model/catalogue.ts";
import { variance } from "../../numerics/statistics.ts";
import { simulate } from "../../solve/simulate.ts";
import { compareClaim, describeRange } from "./comparison.ts";
import { SIR_FORMS } from "./nikolaou-curves.ts";
import type { Curve, Part } from "./part.ts";

const EARLY_WEEKS = 12;
const PROJECTED_WEEKS = 36;

export interface PlagueFits {
  observed: Curve;
  /** Each form fitted to all the weeks. */
  whole: Curve[];
  /** Each form fitted to the first `earlyWeeks`, at the period and population of the whole SIR fit, and run on. */
  projected: Curve[];
  earlyWeeks: number;
}

function fitForm(name: string, series: Series, set: Record<string, number> = {}): Fit {
  const [found] = fit(builtinModel(name), series, { noise: "least-squares", intervals: false, set }).fits;
  if (!found.converged) throw new InputError(`${name} could not be fitted. ${found.warnings[0]}`);
  return found;
}

const estimatesOf = ({ parameters }: Fit): Record<string, number> =>
  Object.fromEntries(Object.entries(parameters).map(([name, { estimate }]) => [name, estimate]));

/** Weekly deaths under a fit. The model starts one week before the first count. */
function weeklyDeaths(
  name: string,
  { population, initialInfected, R0, infectiousPeriod }: Record<string, number>,
): Curve & { y: number[] } {
  const { time, cumulative } = simulate(builtinModel(name), {
    parameters: { population, initialInfected, R0, infectiousPeriod },
    until: PROJECTED_WEEKS,
  });
  return {
    name,
    x: time.slice(1),
    y: cumulative.infection.slice(1).map((total, week) => total - cumulative.infection[week]),
  };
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
    const { population, infectiousPeriod } = estimatesOf(fits[0]);
    const shared = { population, infectiousPeriod, reporting: 1 };
    const projected = SIR_FORMS.map((name) =>
      weeklyDeaths(name, { ...shared, ...estimatesOf(fitForm(name, early, shared)) }),
    );
    const counts = series.values.filter((value) => value !== null);
    const explained = fits.map(
      ({ sumOfSquares }) => 1 - (sumOfSquares ?? NaN) / (variance(counts) * (counts.length - 1)),
    );
    const peaks = projected.map(({ y }) => Math.max(...y));
    return {
      figures: {
        observed: { name: "reported", x: series.values.map((_, week) => week + 1), y: series.values },
        whole: fits.map((found) => weeklyDeaths(found.model, estimatesOf(found))),
        projected,
        earlyWeeks: EARLY_WEEKS,
      },
      comparisons: [
        compareClaim("Text", "Bombay: R² of the four forms", {
          printed: "all fit well",
          computed: describeRange(explained, 3),
          rule: "all above 0.9",
          agrees: explained.every((share) => share > 0.9),
        }),
        compareClaim("Text", `Bombay: highest weekly deaths projected from ${EARLY_WEEKS} weeks`, {
          printed: "quite different",
          computed: describeRange(peaks, 0),
          rule: "more than 1.5-fold apart",
          agrees: Math.max(...peaks) > 1.5 * Math.min(...peaks),
        }),
      ],
    };
  },
};
