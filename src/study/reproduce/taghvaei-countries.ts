import { readRegionColumns } from "../../data/read-series.ts";
import type { Series } from "../../data/series.ts";
import { exponent, type ExponentResult } from "../../infer/exponent/exponent.ts";
import { compareNumber, compareRange, type Comparison } from "./comparison.ts";
import type { Part } from "./part.ts";
import { printedCountries } from "./taghvaei-printed.ts";

const COLUMNS = ["confirmed", { column: "confirmed", runningTotal: true }, "active"];
const SCORES = { aic: "AIC, γ free", mll: "MLL, γ free", aicGamma1: "AIC, γ = 1", mllGamma1: "MLL, γ = 1" } as const;

export interface CountryExponents {
  /** Figure 11: confirmed and active cases, and the days that are fitted. */
  courses: { total: Series; active: Series }[];
  window: { from: string; to: string };
  /** Figure 12. */
  journal: ExponentResult;
  /** The preprint's figure 8. */
  preprint: ExponentResult;
}

function compareScores({ results }: ExponentResult): Comparison[] {
  return Object.entries(printedCountries).flatMap(([country, printed], row) =>
    (Object.keys(SCORES) as (keyof typeof SCORES)[]).map((score) => {
      const value = results[row]?.[score];
      const swapped = Math.abs((value ?? NaN) + (score === "aic" ? -2 : 2) - Number(printed[score])) < 0.01;
      const reason = swapped ? "Off by exactly 2: the paper swaps the two models' parameter counts." : undefined;
      return compareNumber("Table 3d", `${country}: ${SCORES[score]}`, printed[score], value, { reason });
    }),
  );
}

export const countryExponents: Part<CountryExponents, "jhuSeptember"> = {
  covers: "table 3d, figures 11 and 12, and the preprint's figure 8",
  needs: ["jhuSeptember"],
  async compute({ data: { jhuSeptember } }) {
    const window = { from: "2020-01-22", to: "2020-04-30" };
    // The paper's France is the mainland row alone; the other three have no other rows.
    const countries = { region: Object.keys(printedCountries), mainland: true };
    const whole = await readRegionColumns(jhuSeptember, { ...countries, to: "2020-09-13" }, COLUMNS);
    const early = await readRegionColumns(jhuSeptember, { ...countries, ...window }, COLUMNS);
    const march = { region: ["Italy", "Germany", "Iran", "France"], from: "2020-01-31", to: "2020-03-24" };
    const earliest = await readRegionColumns(jhuSeptember, march, COLUMNS.slice(0, 2));
    const journal = exponent(early.map(([cases, , active]) => ({ cases, active })));
    const preprint = exponent(
      earliest.map(([cases, total]) => ({ cases, total })),
      { against: "cumulative" },
    );
    return {
      figures: { courses: whole.map(([, total, active]) => ({ total, active })), window, journal, preprint },
      comparisons: [
        ...compareScores(journal),
        compareRange(
          "Figure 12",
          "γ in the four countries",
          [0.6, 0.8],
          journal.results.map(({ gamma }) => gamma),
          { slack: 0.05 },
        ),
        ...preprint.results.map(({ region, gamma }) =>
          compareRange("Preprint figure 8", `${region}: γ`, [0.65, 0.8], [gamma], { slack: 0.05 }),
        ),
      ],
    };
  },
};
