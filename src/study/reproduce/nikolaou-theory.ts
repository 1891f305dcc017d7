import { theory, type TheoryModel, type TheoryResult } from "../theory/theory.ts";
import { compareNumber, compareRange, type Comparison } from "./comparison.ts";
import { PERIOD, SIR_FORMS } from "./nikolaou-curves.ts";
import { evenlySpaced, type Curve, type Part } from "./part.ts";

const PRINTED_R0 = { "sir-delay": "3.2", "sir-pade2": "3.2", sir: "4.0" };

/** All with a period of 1, so that rates and times are in periods. */
export interface TheoryCurves {
  /** Figure 1. */
  finalSize: Curve;
  /** Figure 6. */
  growth: Curve[];
  doubling: Curve[];
  /** Figure 7: closed-form peaks against the growth rate, and the delay model's solved one. */
  peaks: Curve[];
  solvedPeak: Curve;
  /** Figure 8. */
  largestR0: Curve[];
}

function curvesOf(x: number[], answers: TheoryResult[], field: Exclude<keyof TheoryModel, "curve">): Curve[] {
  return SIR_FORMS.map((name) => ({ name, x, y: answers.map(({ models }) => models[name][field]) }));
}

/** Equation 19, fed with the R0 that each form infers from the growth rate; for SIR, its own equation 20. */
function closedFormPeaks(rates: number[], answers: TheoryResult[]): Curve[] {
  return curvesOf(rates, answers, "R0").map(({ name, x, y }, form) => {
    const padePeak = (R0: number | null): number | null => R0 && theory({ period: 1, R0 }).models["sir-pade1"].peak;
    return name === "sir"
      ? curvesOf(rates, answers, "peak")[form]
      : { name: `sir-pade1 peak, R0 of ${name}`, x, y: y.map(padePeak) };
  });
}

function compareExample(): Comparison[] {
  const stated = theory({ period: PERIOD, doubling: 2.3 }).models;
  const matching = theory({ period: 1, doubling: 0.23 }).models;
  const reason = "The printed value belongs to a doubling time of 0.23 periods; 2.3 / 8.4 is 0.27.";
  return Object.entries(PRINTED_R0).flatMap(([name, printed]) => [
    compareNumber("Text", `${name}: R0 at period 8.4, doubling 2.3`, printed, stated[name].R0, { reason }),
    compareNumber("Figure 6", `${name}: R0 at doubling / period = 0.23`, printed, matching[name].R0),
  ]);
}

function compareFactorsOfTwo(): Comparison[] {
  const ratios = ({ models }: TheoryResult, of: (model: TheoryModel) => number | null): number[] =>
    SIR_FORMS.slice(1).map((name) => (of(models[name]) ?? NaN) / (of(models.sir) ?? NaN));
  const modest = theory({ period: 1, R0: 1.2 });
  const tightness = (peakCap: number): number[] =>
    ratios(theory({ period: 1, peakCap }), ({ R0 }) => R0 && 1 / (R0 - 1));
  return [
    compareRange(
      "Figure 6",
      "growth rate of the other forms over SIR's, R0 = 1.2",
      [2, 2],
      ratios(modest, ({ growthRate }) => growthRate),
      { slack: 0.2 },
    ),
    compareRange(
      "Equations 19-20",
      "peak of the other forms over SIR's, R0 = 1.2",
      [2, 2],
      ratios(modest, ({ peak }) => peak),
      { slack: 0.2 },
    ),
    ...[1, 30].map((cap) =>
      compareRange(
        "Figure 8",
        `SIR's largest R0 − 1 over the other forms', cap ${cap}%`,
        [2, 2],
        tightness(cap / 100),
        {
          slack: 0.2,
          reason: "A low peak grows as (R0 − 1)², so the ratio starts at √2. It reaches 2 at a cap near 30%.",
        },
      ),
    ),
  ];
}

export const theoryCurves: Part<TheoryCurves> = {
  covers: "figures 1 (bottom) and 6-8",
  needs: [],
  compute() {
    const R0s = [0.5, 1, 1.1, ...evenlySpaced(1.2, 5, 20)];
    const rates = evenlySpaced(0.2, 4, 20);
    const caps = [0.002, 0.01, 0.025, ...evenlySpaced(0.05, 0.5, 10)];
    const byR0 = R0s.map((R0) => theory({ period: 1, R0 }));
    const byRate = rates.map((growthRate) => theory({ period: 1, growthRate }));
    const byCap = caps.map((peakCap) => theory({ period: 1, peakCap }));
    const figures: TheoryCurves = {
      finalSize: curvesOf(R0s, byR0, "finalSize")[0],
      growth: curvesOf(R0s.slice(1), byR0.slice(1), "growthRate"),
      doubling: curvesOf(R0s.slice(2), byR0.slice(2), "doublingTime"),
      peaks: closedFormPeaks(rates, byRate),
      solvedPeak: curvesOf(rates, byRate, "peak")[3],
      largestR0: curvesOf(caps, byCap, "R0"),
    };
    return { figures, comparisons: [...compareExample(), ...compareFactorsOfTwo()] };
  },
};
