import { formatNumber, formatRoughly } from "../../../errors/wording.ts";
import type { Fit, FitResult } from "../../../infer/fit/result.ts";
import type { Posterior, Sample } from "../../../infer/sample/sample.ts";
import type { Chart } from "../../chart.ts";
import type { Block, Cell, Table, View } from "../../page.ts";
import { outcomeHistograms, pairCharts, traceCharts } from "./sample-charts.ts";
import { INTERVAL_NOTE } from "./sections.ts";

const drawCountOf = ({ draws }: Sample): number => Object.values(draws)[0].length;

function methodNote(sample: Sample, seed: number | undefined): string {
  const count = formatNumber(drawCountOf(sample));
  if (sample.method !== "bootstrap") {
    const rest =
      sample.method === "bayes"
        ? "Likelihoods and AIC are those of the best fit without priors."
        : "They allow for chance in who infects whom, and peak and sizes are those of this outbreak. Likelihoods and AIC are those of the likeliest draw tried, which is a little below the best.";
    return `Values are posterior medians with central 95% intervals, from ${count} draws in ${sample.chains} chains (seed ${seed}). They assume that the model and the priors are right. ${rest}`;
  }
  const what = sample.withChance
    ? "random outbreaks like the fitted one, each with noisy reports"
    : "sets of noisy reports of the fitted curve";
  return `Values are those of highest likelihood. Intervals hold 95% of the estimates from ${count} ${what} (seed ${seed}), and are never narrower than the likelihood's own. They assume that the model is right.`;
}

function posteriorTable({ draws, priors, diagnostics }: Posterior): Table {
  return {
    columns: ["Parameter", "Prior", "Prior's 95% range", "R-hat", "Bulk ESS", "Tail ESS"],
    rows: Object.keys(draws).map((name): Cell[] => {
      const [{ distribution, given, lower, upper }, { rHat, bulkEss, tailEss }] = [priors[name], diagnostics[name]];
      const range = `${formatRoughly(lower, 2)} to ${formatRoughly(upper, 2)}`;
      return [
        name,
        given ? distribution : `default: ${distribution}`,
        range,
        rHat?.toFixed(3) ?? null,
        ...[bulkEss, tailEss].map((size) => size && Math.round(size)),
      ];
    }),
    caption:
      "The chains have converged if every R-hat is below 1.01 and every effective sample size (ESS) is above 400.",
  };
}

function sampleBlocks(result: FitResult, fit: Fit, withCharts: boolean): Block[] {
  const { sample } = fit;
  if (!sample) return [];
  const title = sample.method !== "bootstrap" ? "Posterior" : "Bootstrap";
  const charts = (): Chart[][] => [
    outcomeHistograms(result, fit),
    sample.method !== "bootstrap" ? traceCharts(sample) : [],
    pairCharts(sample, fit),
  ];
  return [
    { type: "heading", text: result.fits.length > 1 ? `${title} of ${fit.model}` : title },
    { type: "paragraph", text: methodNote(sample, result.seed) },
    ...(sample.method !== "bootstrap" ? [{ type: "table", table: posteriorTable(sample) } as const] : []),
    ...(withCharts ? charts() : []).flatMap((some): Block[] =>
      some.length > 0 ? [{ type: "charts", charts: some }] : [],
    ),
  ];
}

/** A row for each model and draw. An outcome that is also a parameter has one column. */
function drawTable({ fits }: FitResult): Table {
  const sampled = fits.flatMap(({ model, sample }) => (sample ? { model, sample } : []));
  const names = [
    ...new Set(
      (["draws", "outcomes"] as const).flatMap((part) => sampled.flatMap(({ sample }) => Object.keys(sample[part]))),
    ),
  ];
  return {
    columns: ["model", "chain", "draw", ...names],
    rows: sampled.flatMap(({ model, sample }) => {
      const columns = new Map<string, (number | null)[]>(Object.entries({ ...sample.outcomes, ...sample.draws }));
      const count = drawCountOf(sample);
      const length = sample.method !== "bootstrap" ? count / sample.chains : count;
      return Array.from({ length: count }, (_, row): Cell[] => [
        model,
        sample.method !== "bootstrap" ? Math.floor(row / length) + 1 : null,
        (row % length) + 1,
        ...names.map((name) => columns.get(name)?.[row] ?? null),
      ]);
    }),
  };
}

/**
 * A fit's view with its posterior or bootstrap added, if it has one. The table is then that of the draws. The
 * page's last `closing` blocks stay at its end.
 */
export function withSampleViews(result: FitResult, view: Required<View>, closing: number): View {
  const first = result.fits.find(({ sample }) => sample);
  if (!first?.sample) return view;
  const { sample } = first;
  const extend = (blocks: Block[], at: number, withCharts: boolean): Block[] =>
    blocks
      .toSpliced(blocks.length - at, 0, ...result.fits.flatMap((fit) => sampleBlocks(result, fit, withCharts)))
      .filter((block) => block.type !== "paragraph" || block.text !== INTERVAL_NOTE);
  return {
    page() {
      const page = view.page();
      return { ...page, blocks: extend(page.blocks, closing, true) };
    },
    summary() {
      const page = view.summary();
      return { ...page, blocks: extend(page.blocks, 0, false) };
    },
    table: () => drawTable(result),
    charts: () =>
      result.fits.length > 1
        ? view.charts()
        : [
            ...view.charts(),
            ...outcomeHistograms(result, first),
            ...(sample.method !== "bootstrap" ? traceCharts(sample) : []),
            ...pairCharts(sample, first),
          ],
  };
}
