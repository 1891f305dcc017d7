import type { FractalRanking } from "../../../study/reproduce/kosmidis.ts";
import type { Block } from "../../page.ts";
import { fractalComponentsChart, fractalCurveChart, fractalRankingChart } from "../fractal.ts";
import { figure } from "./figure.ts";

/** Figures 1-3. */
export function fractalFigures({ nine, ranking }: FractalRanking): Block[] {
  return [
    ...figure("Figure 1: the curve in nine countries", nine.map(fractalCurveChart), { assumed: "which nine" }),
    ...figure("Figure 2: countries ranked by h", [fractalRankingChart(ranking)], {
      note: "The points are not in the paper. They show how much the ranking owes to day zero.",
    }),
    ...figure(
      "Figure 3: principal components",
      ranking.components ? [fractalComponentsChart(ranking.components)] : [],
      { assumed: "the scaling, and k-means for the clusters" },
    ),
  ];
}
