import { expect, test } from "vitest";
import { fitIncidence, logMoments } from "../../src/network/exponents.ts";
import { simulateNetwork } from "../../src/network/simulate-network.ts";
import { linearRegression } from "../../src/numerics/regression.ts";
import { correlation, mean, median, standardDeviation } from "../../src/numerics/statistics.ts";

const fit = (S: number[], I: number[], newInfections: number[]) =>
  fitIncidence(logMoments(Int32Array.from(S), Int32Array.from(I), Int32Array.from(newInfections), 0));

test.each([0, 1])("each run's four fits at lag %i equal a general least-squares solution", async (lag) => {
  const { keptRuns } = await simulateNetwork({
    side: 30,
    initialCluster: 2,
    steps: 90,
    runs: 5,
    seed: 1,
    lag,
    equations: false,
  });
  for (const { S, I, newInfections, n: days, fits } of keptRuns) {
    const used = [...S.keys()].filter((step) => newInfections[step] > 0 && S[step - lag] > 0);
    const [i, s] = [I, S].map((counts) => used.map((step) => Math.log(counts[step - lag])));
    const less = (...parts: number[][]) =>
      used.map((step, row) => parts.reduce((rest, part) => rest - part[row], Math.log(newInfections[step])));
    const general = {
      free: linearRegression([i, s], less())!,
      kappa1: linearRegression([i], less(s))!,
      gamma1: linearRegression([s], less(i))!,
      massAction: linearRegression([], less(i, s))!,
    };
    expect(days).toBe(used.length);
    for (const [name, { coefficients, sumOfSquares }] of Object.entries(general)) {
      const { logC, gamma, kappa, aic } = fits![name as keyof typeof general];
      expect([logC, gamma, kappa].filter((value) => value !== 1)).toEqual(
        coefficients.map((value) => expect.closeTo(value, 8)),
      );
      expect(aic).toBeCloseTo(
        days * (Math.log((2 * Math.PI * sumOfSquares) / days) + 1) + 2 * (coefficients.length + 1),
        7,
      );
    }
  }
});

test("the summary over runs equals the statistics of the runs themselves", async () => {
  const { keptRuns, exponents, ...result } = await simulateNetwork({
    side: 40,
    initialCluster: 3,
    runs: 41,
    keepRuns: 41,
    seed: 2,
    equations: false,
  });
  const [gammas, kappas] = (["gamma", "kappa"] as const).map((name) => keptRuns.map(({ fits }) => fits!.free[name]));
  expect(exponents!.gamma.mean).toBeCloseTo(mean(gammas), 12);
  expect(exponents!.kappa).toMatchObject({ sd: standardDeviation(kappas), median: median(kappas) });
  expect(exponents!.correlation).toBeCloseTo(correlation(gammas, kappas), 12);
  expect(exponents!.aic.gamma1).toBeCloseTo(mean(keptRuns.map(({ fits }) => fits!.gamma1.aic)), 9);
  const infected = keptRuns.map(({ I }) => I[20]).sort((a, b) => a - b);
  expect([result.mean.I[20], result.sd.I[20]]).toEqual(
    [mean(infected), standardDeviation(infected)].map((value) => expect.closeTo(value, 9)),
  );
  expect([result.band.lower.I[20], result.band.upper.I[20]]).toEqual(
    [infected[1], infected[39]].map((value) => expect.closeTo(value, 9)),
  );
  expect(result.summary.peak).toBeCloseTo(mean(keptRuns.map(({ I }) => Math.max(...I))), 9);
});

test("five usable days are fitted and four are not", () => {
  const [S, I] = [
    [99, 97, 92, 88, 80, 71],
    [1, 3, 7, 9, 15, 20],
  ];
  expect(fit(S, I, [0, 2, 5, 4, 8, 9])).not.toBeNull();
  expect(fit(S, I, [0, 2, 5, 0, 8, 9])).toBeNull();
});

test("a constant count or a perfect fit gives no exponents, rather than an infinite likelihood", () => {
  expect(fit([99, 97, 92, 88, 80, 71], [7, 7, 7, 7, 7, 7], [0, 2, 5, 4, 8, 9])).toBeNull();
  expect(fit([99, 97, 92, 88, 80, 71], [1, 2, 5, 4, 8, 9], [0, 2, 5, 4, 8, 9])).toBeNull();
});
