import { readRegions, readSeries } from "../../data/read-series.ts";
import { fractal, type FractalResult, type RegionFractal } from "../../infer/fractal/fractal.ts";
import { compareClaim, compareNumber, compareRange, type Comparison } from "./comparison.ts";
import type { PaperData, Part } from "./part.ts";

/** The paper's text does not name the nine countries of its figure 1. */
const NINE = ["Italy", "Spain", "US", "Germany", "France", "United Kingdom", "Greece", "Korea, South", "Australia"];
const EARLIER_DATA = "The printed value matches data to 27 March.";

export interface FractalRanking {
  /** Figure 1. */
  nine: RegionFractal[];
  /** Figures 2 and 3. */
  ranking: FractalResult;
}

async function fitCountry(
  region: string,
  to: string,
  { jhuApril, populations }: Required<Pick<PaperData, "jhuApril" | "populations">>,
): Promise<RegionFractal> {
  return fractal(await readSeries(jhuApril, { region, to, populations, runningTotal: true })).results[0];
}

function compareGreece(stated: RegionFractal, matching: RegionFractal): Comparison[] {
  const [statedScaled, scaled] = [stated, matching].map(({ sensitivity }) =>
    sensitivity.underReporting.find(({ factor }) => factor === 1000),
  );
  const changeOfA = Math.abs(matching.a - (scaled?.a ?? NaN)) / Math.min(matching.a, scaled?.a ?? NaN);
  const decadesOfC = ((matching.logC ?? NaN) - (scaled?.logC ?? NaN)) / Math.LN10;
  return [
    compareNumber("Text", "Greece: h to 29 March (assumed)", "1.37", stated.h, { reason: EARLIER_DATA }),
    compareNumber("Text", "Greece: h to 29 March (assumed), cases × 1000", "1.27", statedScaled?.h, {
      reason: EARLIER_DATA,
    }),
    compareNumber("Text", "Greece: h to 27 March", "1.37", matching.h),
    compareNumber("Text", "Greece: h to 27 March, cases × 1000", "1.27", scaled?.h),
    compareRange("Text", "Greece: relative change of a, cases × 1000", [0.4, 0.4], [changeOfA], { slack: 0.05 }),
    compareRange("Text", "Greece: powers of ten by which c falls, cases × 1000", [3, 3], [decadesOfC], { slack: 0.5 }),
  ];
}

function compareRanking({ results, components }: FractalResult): Comparison[] {
  const top = results.slice(0, 2).map(({ region }) => region);
  const worst = results.reduce((a, b) => (b.rSquared < a.rSquared ? b : a));
  const clusters = (...names: string[]): (number | undefined)[] =>
    names.map((name) => components?.regions.find(({ region }) => region === name)?.cluster);
  const compareCluster = (cluster: number, ...names: string[]): Comparison =>
    compareClaim("Figure 3", `clusters of ${names.join("; ")}`, {
      printed: names.map(() => cluster).join(", "),
      computed: clusters(...names).join(", "),
      rule: "equal",
      agrees: clusters(...names).every((found) => found === cluster),
      reason: "The paper states neither its scaling nor how it drew the clusters.",
    });
  return [
    compareClaim("Figure 1", "the least R² of any country", {
      printed: "excellent in all",
      computed: `${worst.rSquared.toFixed(3)} (${worst.region})`,
      rule: "above 0.9",
      agrees: worst.rSquared > 0.9,
    }),
    compareClaim("Figure 2", "the two highest h", {
      printed: "Australia; Korea, South",
      computed: top.join("; "),
      rule: "the same two",
      agrees: top.includes("Australia") && top.includes("Korea, South"),
    }),
    compareCluster(3, "Korea, South", "Malaysia", "Australia"),
    compareCluster(2, "US", "Canada", "Germany"),
  ];
}

function compareDayZero({ region, h, sensitivity }: RegionFractal): Comparison {
  const moved = sensitivity.dayZero.find(({ cases }) => cases === 100)?.h ?? NaN;
  return compareClaim("Text", `${region}: h counted from the 100th case against the first`, {
    printed: "h is robust",
    computed: `${moved.toFixed(2)} against ${h.toFixed(2)}`,
    rule: "within 10%",
    agrees: Math.abs(moved / h - 1) < 0.1,
    reason: "The paper tests only under-reporting. A rate a / t^h depends on where t starts.",
  });
}

export const fractalRanking: Part<FractalRanking, "jhuApril" | "populations"> = {
  covers: "figures 1-3, and the values for Italy and Greece",
  needs: ["jhuApril", "populations"],
  async compute({ data }) {
    const { jhuApril, populations } = data;
    const ranking = fractal(
      await readRegions(jhuApril, { region: "all", to: "2020-04-04", populations, runningTotal: true }),
      { minCases: 1000 },
    );
    const among = (...names: string[]): RegionFractal[] =>
      names.flatMap((name) => ranking.results.filter(({ region }) => region === name));
    return {
      figures: { nine: among(...NINE), ranking },
      comparisons: [
        compareNumber("Text", "Italy: h to 4 April", "3.79", among("Italy")[0]?.h),
        compareNumber("Text", "Italy: h to 29 March", "2.76", (await fitCountry("Italy", "2020-03-29", data)).h, {
          reason: EARLIER_DATA,
        }),
        compareNumber("Text", "Italy: h to 27 March", "2.76", (await fitCountry("Italy", "2020-03-27", data)).h),
        ...compareGreece(
          await fitCountry("Greece", "2020-03-29", data),
          await fitCountry("Greece", "2020-03-27", data),
        ),
        ...compareRanking(ranking),
        ...among("Italy", "Germany").map(compareDayZero),
      ],
    };
  },
};
