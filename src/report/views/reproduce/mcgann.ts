import type { DurationsResult } from "../../../infer/durations/durations.ts";
import type { FractionalModels } from "../../../study/reproduce/mcgann.ts";
import type { Block } from "../../page.ts";
import { survivalChart } from "../durations.ts";
import { figure, lineChart } from "./figure.ts";

/** The three fractional models, and the people that each keeps. */
export function fractionalFigures({ infectious, susceptible, totals }: FractionalModels): Block[] {
  return [
    ...figure(
      "The three fractional models",
      [
        lineChart("Infectious", "Day", "Fraction", infectious),
        lineChart("Susceptible", "Day", "Fraction", susceptible),
      ],
      {
        note: "The slides give equations but no settings. The same numbers carry different units in each model.",
        assumed:
          "order 0.8, transmission 3 / 8.4, recovery 1 / 8.4, births and deaths 0.002, and 0.1% infected at the start",
      },
    ),
    ...figure("The lost flux balance", [lineChart("S + I + R", "Day", "Fraction of the first population", totals)], {
      note: "Births equal deaths, so the total should stay at 1, where the first three lines coincide.",
      assumed: "the unequal orders, given for S, I and R",
    }),
  ];
}

function clearanceFigure(title: string, result: DurationsResult, unit: string, about: string): Block[] {
  const law = result.fits.find(({ distribution }) => distribution === "mittag-leffler");
  const chart = { ...survivalChart(result), x: { label: unit, min: 0 } };
  return figure(title, [chart], {
    note: `${about} The fit is ${law?.after}, and the best law by AIC is ${result.fits[0].distribution}.`,
  });
}

/** The printed law, recovered from its own draws. */
export function simulatedClearanceFigures(result: DurationsResult): Block[] {
  const about =
    "The data behind the slide are not at hand, so these durations are drawn from its law and followed for 60 months. That checks the method, not the slide.";
  return clearanceFigure("The Mittag-Leffler survival fit, on simulated durations", result, "Months", about);
}

/** The same fit to real clearance times. */
export function observedClearanceFigures(result: DurationsResult): Block[] {
  const about =
    "Anal HPV-16 in men, from the H2M study. These are not the slide's data, so there is nothing printed to compare with.";
  return clearanceFigure("The same fit, on other HPV data", result, "Days", about);
}
