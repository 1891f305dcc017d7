import { option } from "../../errors/option.ts";
import { countOf, formatNumber, formatPercent } from "../../errors/wording.ts";
import type { DelaySummary } from "../../infer/durations/delays.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import { sum } from "../../numerics/statistics.ts";
import type { Chart } from "../chart.ts";
import { formatEstimate } from "../estimate.ts";
import type { Page, Table } from "../page.ts";

/** The share of the delays seen that the chart has room for. */
const SHOWN = 0.998;

function answer({ mean, naiveMean, quantiles, unended }: DelaySummary): string {
  const naive = `The plain mean of the delays seen so far is ${formatNumber(naiveMean)} days`;
  if (mean.upper === null)
    return `The list cannot yet tell the mean delay${mean.lower === null ? "" : `, only that it is at least ${formatNumber(mean.lower)} days`}. ${naive}.`;
  const [half, most] = [0.5, 0.95].map((share) =>
    formatNumber(quantiles.find(({ probability }) => probability === share)?.estimate ?? NaN),
  );
  const isShort = unended !== "none" && mean.estimate > 1.03 * naiveMean;
  return (
    `The delay is ${formatNumber(mean.estimate)} days on average (95% interval ${formatNumber(mean.lower ?? 0)} to ${formatNumber(mean.upper)}). ` +
    `Half end within ${half} days, and 95% within ${most}. ` +
    `${naive}${isShort ? ", which is too short because the longer delays of recent cases have yet to end" : ""}.`
  );
}

function summaryRows({ mean, sd, quantiles }: DelaySummary): [label: string, key: string, value: Estimate][] {
  return [
    ["Mean", "mean", mean],
    ["Standard deviation", "sd", sd],
    ...quantiles.map((quantile): [string, string, Estimate] => [
      `${formatPercent(quantile.probability)} end within`,
      `quantile ${quantile.probability}`,
      quantile,
    ]),
  ];
}

function delayChart({ histogram, unended, start, end }: DelaySummary): Chart {
  const total = sum(histogram.seen);
  let before = 0;
  const length = histogram.seen.findIndex((count) => (before += count) >= SHOWN * total) + 1;
  const x = histogram.days.slice(0, length);
  const percent = (values: number[], whole: number): number[] =>
    values.slice(0, length).map((value) => (100 * value) / whole);
  return {
    title: "Delays seen, and the fitted law",
    caption:
      unended === "none"
        ? undefined
        : "The dashed line should follow the bars. The solid line is what will be seen once every delay has ended.",
    x: { label: `Days from ${start} to ${end}` },
    y: { label: "Share of delays (%)", min: 0 },
    marks: [
      { type: "bars", name: "seen", color: "muted", x, y: percent(histogram.seen, total) },
      { type: "line", name: "fitted law", color: 0, x, y: percent(histogram.eventual, 1) },
      ...(unended === "none"
        ? []
        : [
            {
              type: "line" as const,
              name: "the law as seen so far",
              color: 1,
              dashed: true,
              x,
              y: percent(histogram.expected, total),
            },
          ]),
    ],
  };
}

/** The delay in plain words, its law to pass on, and the `ranking` of the laws. */
export function delayPage(delay: DelaySummary, ranking: Table, warnings: string[]): Page {
  const rows = summaryRows(delay).map(([label, , value]) => [label, formatEstimate(value)]);
  return {
    title: `Delay from ${delay.start} to ${delay.end}`,
    subtitle: `${countOf(sum(delay.histogram.seen), "delay")} that had ended${delay.asOf ? ` by ${delay.asOf}` : ""}`,
    blocks: [
      { type: "paragraph", text: answer(delay) },
      { type: "cautions", items: warnings },
      { type: "charts", charts: [delayChart(delay)], beside: { columns: ["Delay", "Days (95% interval)"], rows } },
      {
        type: "paragraph",
        text: `The best law, in days, for ${option("delay")}, ${option("reportDelay")} or a model file:`,
      },
      { type: "code", text: delay.law },
      { type: "heading", text: "What was assumed" },
      { type: "list", items: delay.decisions },
      { type: "details", summary: "The laws compared", blocks: [{ type: "table", table: ranking }] },
    ],
  };
}

/** One row for each figure, in days. */
export function delayTable(delay: DelaySummary): Table {
  return {
    columns: ["quantity", "estimate", "lower", "upper", "law"],
    rows: [
      ...summaryRows(delay).map(([, key, { estimate, lower, upper }]) => [key, estimate, lower, upper, delay.law]),
      ["naive mean", delay.naiveMean, null, null, null],
    ],
  };
}
