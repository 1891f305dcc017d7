import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { DurationsResult } from "../../infer/durations/durations.ts";
import type { DurationFit } from "../../infer/durations/ranking.ts";
import type { Chart } from "../chart.ts";
import { formatEstimate } from "../estimate.ts";
import type { Table, View } from "../page.ts";
import { delayPage, delayTable } from "./delays.ts";

/** The fitted laws over the survival curve that assumes none. */
export function survivalChart({ fits, time, nonparametric, counts }: DurationsResult): Chart {
  const end = time[time.length - 1];
  const levels = [1, ...nonparametric.map(({ survival }) => survival)];
  return {
    title: "Share of durations that last longer",
    caption:
      counts.intervalCensored > 0
        ? "A sloping part of the observed curve is a stretch in which the data do not place the fall."
        : undefined,
    x: { label: "Duration", min: 0 },
    y: { label: "Survival", min: 0, max: 1 },
    marks: [
      {
        type: "line",
        name: counts.intervalCensored > 0 ? "observed (Turnbull)" : "observed (Kaplan-Meier)",
        color: "ink",
        x: [0, ...nonparametric.flatMap(({ from, to }) => [from, to]), end],
        y: levels.flatMap((level) => [level, level]),
      },
      ...fits.map(({ distribution, survival }, rank) => ({
        type: "line" as const,
        name: distribution,
        x: time,
        y: survival,
        dashed: rank > 0,
      })),
    ],
  };
}

function describeParameters({ parameters }: DurationFit): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} ${formatEstimate(value)}`)
    .join(", ");
}

function rankingTable(fits: DurationFit[]): Table {
  return {
    columns: ["Law", "ΔAIC", "Weight", "Mean", "Median", "Parameters (95% interval)"],
    rows: fits.map((fit) => [
      fit.distribution,
      fit.deltaAic.toFixed(1),
      formatPercent(Number(fit.weight.toFixed(3))),
      fit.mean,
      fit.median,
      describeParameters(fit),
    ]),
  };
}

/** The ranking of the laws, their curves, and the line to paste into a model. */
export function durationsView(result: DurationsResult): View {
  const { fits, counts, delay, warnings } = result;
  if (delay) return { page: () => delayPage(delay, rankingTable(fits), warnings), table: () => delayTable(delay) };
  const total = counts.exact + counts.rightCensored + counts.intervalCensored;
  return {
    page: () => ({
      title: `Laws fitted to ${countOf(total, "duration")}`,
      subtitle: `${formatNumber(counts.exact)} exact, ${formatNumber(counts.rightCensored)} right-censored, ${formatNumber(counts.intervalCensored)} interval-censored`,
      blocks: [
        { type: "table", table: rankingTable(fits) },
        { type: "cautions", items: warnings },
        { type: "charts", charts: [survivalChart(result)] },
        { type: "paragraph", text: "The best law, for a flow in a model file (in the data's unit of time):" },
        { type: "code", text: `after: ${fits[0].after}` },
      ],
    }),
    table: () => ({
      columns: ["distribution", "parameter", "estimate", "lower", "upper", "logLikelihood", "aic", "weight", "after"],
      rows: fits.flatMap(({ distribution, parameters, logLikelihood, aic, weight, after }) =>
        Object.entries(parameters).map(([name, { estimate, lower, upper }]) => [
          distribution,
          name,
          estimate,
          lower,
          upper,
          logLikelihood,
          aic,
          weight,
          after,
        ]),
      ),
    }),
  };
}
