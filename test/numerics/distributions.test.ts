import { describe, expect, test } from "vitest";
import { exponentialLaw } from "../../src/numerics/distributions/exponential.ts";
import { gammaLaw } from "../../src/numerics/distributions/gamma.ts";
import { lognormalLaw } from "../../src/numerics/distributions/lognormal.ts";
import { mittagLefflerLaw } from "../../src/numerics/distributions/mittag-leffler.ts";
import { weibullLaw } from "../../src/numerics/distributions/weibull.ts";
import { integrate } from "../../src/numerics/quadrature.ts";
import { randomStream } from "../../src/numerics/random.ts";

const laws = Object.entries({
  exponential: exponentialLaw(3),
  "gamma below shape 1": gammaLaw(3, 0.4),
  gamma: gammaLaw(3, 25),
  lognormal: lognormalLaw(3, 2),
  weibull: weibullLaw(3, 1.7),
  "Mittag-Leffler": mittagLefflerLaw(3, 0.6),
});

describe.each(laws)("%s", (_, law) => {
  test("the density integrates to the chance of having ended", () => {
    for (const t of [0.01, 2, 30]) {
      expect(integrate(law.density, 0, t) / law.cumulative(t)).toBeCloseTo(1, 9);
      expect(law.logDensity(t)).toBeCloseTo(Math.log(law.density(t)), 11);
      expect(law.survival(t) + law.cumulative(t)).toBeCloseTo(1, 13);
    }
    expect([law.survival(0), law.survival(Infinity), law.density(-1), law.density(Infinity)]).toEqual([1, 0, 0, 0]);
  });

  test("draws pass the Kolmogorov-Smirnov test at 1%", () => {
    const random = randomStream(7);
    const draws = Float64Array.from({ length: 10000 }, () => law.sample(random)).sort();
    const gaps = draws.map((t, i) => Math.abs(law.cumulative(t) - (i + 0.5) / draws.length));
    expect(Math.max(...gaps)).toBeLessThan(1.63 / Math.sqrt(draws.length));
  });

  test("the mean is the area under the survival curve", () => {
    if (law.mean === Infinity) expect(() => integrate(law.survival, 0, Infinity)).toThrow(/did not converge/);
    else expect(integrate(law.survival, 0, Infinity)).toBeCloseTo(law.mean, 9);
  });
});
