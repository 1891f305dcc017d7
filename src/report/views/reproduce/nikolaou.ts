import type { PlagueFits } from "../../../study/reproduce/bombay.ts";
import { PERIOD, type OutbreakCurves } from "../../../study/reproduce/nikolaou-curves.ts";
import type { TheoryCurves } from "../../../study/reproduce/nikolaou-theory.ts";
import type { Curve } from "../../../study/reproduce/part.ts";
import type { Chart, Mark } from "../../chart.ts";
import type { Block } from "../../page.ts";
import { figure, lineChart, panelCharts } from "./figure.ts";

const INFECTIOUS = "Infectious fraction";
const IN_PERIODS = "Time, in mean periods";
const FIRST_CASES = "0.1% infected at the start";

/** s, i and r stacked from the bottom up, with a reference model's boundaries dashed over them. */
function stackedChart(title: string, [s, i, r]: Curve[], reference?: Curve[]): Chart {
  const rest = ({ y }: Curve): (number | null)[] => y.map((share) => (share === null ? null : 1 - share));
  const edges = [s.x.map(() => 0), s.y, rest(r), s.x.map(() => 1)];
  const bands = [s, i, r].map(({ name, x }, k): Mark => ({
    type: "band",
    name,
    x,
    lower: edges[k],
    upper: edges[k + 1],
    opacity: 0.55,
  }));
  const outlines = reference ? [reference[0].y, rest(reference[2])] : [];
  const lines = outlines.map((y): Mark => ({ type: "line", name: "sir", color: "ink", dashed: true, x: s.x, y }));
  return { title, x: { label: "Day" }, y: { label: "Fraction", min: 0, max: 1 }, marks: [...bands, ...lines] };
}

function peakChart(title: string, { peaks, solvedPeak }: TheoryCurves, count: number): Chart {
  const first = ({ name, x, y }: Curve): Curve => ({ name, x: x.slice(0, count), y: y.slice(0, count) });
  const chart = lineChart(title, "Growth rate × period", "Peak fraction", peaks.map(first));
  return {
    ...chart,
    marks: [...chart.marks, { type: "points", ...first(solvedPeak), name: "sir-delay, solved", color: "ink" }],
  };
}

function theoryFigures(theory: TheoryCurves): Block[] {
  return [
    ...figure("Figure 6: early growth against R0", [
      lineChart("Growth rate", "R0 × susceptible share", "Growth rate × period", theory.growth),
      lineChart(
        "Doubling time",
        "R0 × susceptible share",
        { label: "Doubling time / period", scale: "log" },
        theory.doubling,
      ),
    ]),
    ...figure(
      "Figure 7: the peak that a growth rate implies",
      [peakChart("Slow growth", theory, 5), peakChart("The whole range", theory, Infinity)],
      { assumed: "the ranges" },
    ),
    ...figure(
      "Figure 8: the largest R0 under a cap on the peak",
      [lineChart("Largest R0", "Cap on the infectious fraction", "R0", theory.largestR0)],
      {
        assumed: "that it shows equations 25 and 26; the other two forms are solved, and added",
      },
    ),
  ];
}

/** Figures 1 and 3-11. */
export function nikolaouFigures(outbreaks: OutbreakCurves, theory: TheoryCurves): Block[] {
  const inPeriods = outbreaks.byShape.map((curve) => ({ ...curve, x: curve.x.map((day) => day / PERIOD) }));
  const [textbook, ...pades] = outbreaks.fractions;
  return [
    ...figure(
      "Figure 1: the textbook outbreak and its final size",
      [
        lineChart("Final size", "R0", "Fraction ever infected", [theory.finalSize]),
        lineChart("Fractions", "Day", "Fraction", outbreaks.textbook),
        stackedChart("Stacked", outbreaks.textbook),
      ],
      { assumed: `R0 = 2, and ${FIRST_CASES}` },
    ),
    ...figure(
      "Figure 3: gamma laws of the infectious period",
      [
        lineChart("Distribution", IN_PERIODS, "Share removed", outbreaks.laws.cumulative),
        lineChart("Density", IN_PERIODS, "Density", outbreaks.laws.density),
      ],
      { note: "At n = ∞ the density is an impulse at 1.", assumed: "the values of n" },
    ),
    ...figure(
      "Figure 4: the outbreak under those laws",
      [
        lineChart("In days", "Day", INFECTIOUS, outbreaks.byShape),
        lineChart("In periods", IN_PERIODS, INFECTIOUS, inPeriods),
      ],
      { assumed: `R0 = 2, and ${FIRST_CASES}` },
    ),
    ...figure("Figure 5: the four forms of SIR", panelCharts(outbreaks.byR0, "Day", INFECTIOUS), {
      assumed: `the values of R0 below 5, and ${FIRST_CASES}`,
    }),
    ...theoryFigures(theory),
    ...figure("Figure 9: the distributions that the Padé forms imply", [
      lineChart("Response to a steady inflow", IN_PERIODS, "Share removed", outbreaks.stepResponses),
    ]),
    ...figure(
      "Figure 10: removal under the Padé forms",
      [
        ...panelCharts(outbreaks.removal, "Day", "Removal rate × period"),
        ...pades.map(({ setting, curves }) => stackedChart(`${setting}, R0 = 1.5`, curves, textbook.curves)),
      ],
      {
        note: "Textbook SIR has a removal rate × period of 1 throughout.",
        assumed: `the values of R0 in the upper charts, and ${FIRST_CASES}`,
      },
    ),
    ...figure(
      "Figure 11: the four models of table 1",
      panelCharts(outbreaks.presymptomatic, "Day", "Symptomatic fraction"),
      {
        assumed: `equal transmission before and with symptoms, the values of R0, and ${FIRST_CASES}`,
      },
    ),
  ];
}

/** The four forms on the Bombay plague. */
export function plagueFigures({ observed, whole, projected, earlyWeeks }: PlagueFits): Block[] {
  const chart = (title: string, curves: Curve[], ...guides: Mark[]): Chart => {
    const lines = lineChart(title, "Week", "Deaths", curves);
    return { ...lines, marks: [...guides, ...lines.marks, { type: "points", ...observed, color: "ink" }] };
  };
  return figure(
    "The Bombay plague of 1905-06",
    [
      chart("Fitted to all weeks", whole),
      chart(`Fitted to the first ${earlyWeeks}`, projected, { type: "span", from: 1, to: earlyWeeks, label: "fitted" }),
    ],
    {
      note: "The paper makes this claim without a figure. The four whole fits nearly coincide, each with its own population at risk.",
      assumed:
        "least squares, with deaths counted as new infections; a period of 8.4 days; and for the early fits, the population at risk of the whole SIR fit",
    },
  );
}
