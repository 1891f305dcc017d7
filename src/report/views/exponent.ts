import { countOf } from "../../errors/wording.ts";
import type { ExponentResult, RegionExponent } from "../../infer/exponent/exponent.ts";
import type { PowerLaw } from "../../infer/exponent/power-law.ts";
import type { Chart, Mark } from "../chart.ts";
import { formatEstimate } from "../estimate.ts";
import type { Block, Table, View } from "../page.ts";

const MOST_SCATTERS = 6;
const MOST_RANKED = 40;
const CSV_FIELDS = [
  "n",
  "gamma",
  "lower",
  "upper",
  "c",
  "aic",
  "mll",
  "aicGamma1",
  "mllGamma1",
  "autocorrelation",
] as const;

function describeGamma(fit: PowerLaw | null | undefined): string | null {
  return fit ? formatEstimate({ estimate: fit.gamma, lower: fit.lower, upper: fit.upper }) : null;
}

function powerLine(name: string, cases: number[], c: number, gamma: number): Mark & { type: "line" } {
  const x = [cases.reduce((a, b) => Math.min(a, b)), cases.reduce((a, b) => Math.max(a, b))];
  return { type: "line", name, x, y: x.map((value) => c * value ** gamma) };
}

function splitLines({ points: { cases }, split }: RegionExponent): Mark[] {
  const { before, after } = split ?? {};
  if (!before || !after) return [];
  return [
    powerLine(`before: γ = ${before.gamma.toFixed(2)}`, cases.slice(0, before.n), before.c, before.gamma),
    powerLine(`after: γ = ${after.gamma.toFixed(2)}`, cases.slice(before.n), after.c, after.gamma),
  ];
}

/** New cases against active or cumulative ones on logarithmic axes, where a power law is a straight line. */
export function powerLawChart(fit: RegionExponent, against: ExponentResult["against"]): Chart {
  const { time, cases, newCases } = fit.points;
  return {
    title: `${fit.region}, ${time[0]} to ${time.at(-1)}`,
    x: { label: against === "active" ? "Active cases" : "Cumulative cases", scale: "log" },
    y: { label: "New cases", scale: "log" },
    marks: [
      { type: "points", name: "reported", color: "ink", opacity: 0.6, x: cases, y: newCases },
      powerLine(`γ = ${fit.gamma.toFixed(2)}`, cases, fit.c, fit.gamma),
      { ...powerLine("mass action", cases, fit.cGamma1, 1), dashed: true, color: "muted" },
      ...splitLines(fit),
    ],
  };
}

function comparisonChart(results: RegionExponent[]): Chart {
  const shown = results
    .toSorted((a, b) => b.n - a.n)
    .slice(0, MOST_RANKED)
    .sort((a, b) => b.gamma - a.gamma);
  const [x, lower, upper] = (["gamma", "lower", "upper"] as const).map((field) => shown.map((fit) => fit[field]));
  return {
    title: "γ by region, with 95% intervals; mass action is 1",
    caption: shown.length < results.length ? `The ${MOST_RANKED} regions with the most usable counts.` : undefined,
    x: { label: "γ" },
    y: { label: "", scale: "category" },
    aspect: 0.25 + 0.025 * shown.length,
    marks: [
      { type: "rule", x: 1 },
      { type: "intervals", x, y: shown.map(({ region }) => region), lower, upper },
    ],
  };
}

function fitsTable(results: RegionExponent[]): Table {
  return {
    columns: ["Region", "Counts", "Zeros", "γ (95% interval)", "c", "AIC", "AIC at γ = 1", "Interval excludes 1"],
    rows: results.map((fit) => [
      fit.region,
      fit.n,
      fit.zeroDays,
      describeGamma(fit),
      fit.c,
      fit.aic?.toFixed(1) ?? null,
      fit.aicGamma1?.toFixed(1) ?? null,
      fit.lower > 1 + 1e-9 || fit.upper < 1 - 1e-9 ? "yes" : "no",
    ]),
    caption:
      "The interval allows for autocorrelation; AIC does not, so trust the interval where they disagree. Counts of zero are left out, and many of them lower γ.",
  };
}

function splitBlocks({ split, results }: ExponentResult): Block[] {
  if (split === null) return [];
  const rows = results.map(({ region, split: parts }) => [
    region,
    describeGamma(parts?.before),
    describeGamma(parts?.after),
    parts?.change ? formatEstimate(parts.change) : null,
  ]);
  return [{ type: "table", table: { columns: ["Region", `γ before ${split}`, "γ from then on", "Change"], rows } }];
}

/** Each region's γ, its fitted line, and the comparison across a date. */
export function exponentView(result: ExponentResult): View {
  const { results, against, warnings } = result;
  return {
    page: () => ({
      title: `Incidence exponent: ${results.length === 1 ? results[0].region : countOf(results.length, "region")}`,
      subtitle: `new cases = c × (${against} cases)^γ`,
      blocks: [
        { type: "table", table: fitsTable(results) },
        ...splitBlocks(result),
        { type: "cautions", items: warnings },
        {
          type: "charts",
          charts: [
            ...(results.length > 1 ? [comparisonChart(results)] : []),
            ...(results.length <= MOST_SCATTERS ? results.map((fit) => powerLawChart(fit, against)) : []),
          ],
        },
      ],
    }),
    table: () => ({
      columns: ["region", "period", ...CSV_FIELDS, "zeroDays"],
      rows: results.flatMap((whole) =>
        Object.entries({ all: whole, before: whole.split?.before, after: whole.split?.after }).flatMap(
          ([period, fit]) =>
            fit
              ? [
                  [
                    whole.region,
                    period,
                    ...CSV_FIELDS.map((field) => fit[field]),
                    fit === whole ? whole.zeroDays : null,
                  ],
                ]
              : [],
        ),
      ),
    }),
  };
}
