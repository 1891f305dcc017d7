import { countOf, formatNumber, formatPercent, formatRoughly } from "../../errors/wording.ts";
import type { Outcome, SeverityPeriod, SeverityRatio, SeverityResult } from "../../infer/severity/result.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Block, Cell, Page, Table, View } from "../page.ts";

const WORDS: Record<Outcome, { ratio: string; events: string; fate: string }> = {
  death: { ratio: "Case fatality ratio", events: "Deaths", fate: "have died or will die" },
  admission: { ratio: "Admission ratio", events: "Admissions", fate: "have been or will be admitted" },
};
/** A terminal shows only the latest periods. */
const LATEST = 12;
const SMOOTHED = "The ratio over time is smoothed, so a period with few cases takes after its neighbours.";

/** A narrow interval needs a third digit. */
const digitsOf = ({ lower, upper }: Estimate): number => ((upper ?? 1) < 1.4 * (lower ?? 0) ? 3 : 2);
const percent = (share: number, of?: Estimate): string => formatPercent(share, of ? digitsOf(of) : 2);
const point = (ratio: Estimate): string => percent(ratio.estimate, ratio);
const range = (ratio: Estimate): string =>
  `${percent(ratio.lower ?? 0, ratio)} to ${ratio.upper === null ? "open" : percent(ratio.upper, ratio)}`;

function answer({ outcome, ratio, naive, cases, events, awaited }: SeverityRatio): string {
  const words = WORDS[outcome];
  if (events === 0)
    return `${words.ratio}: there is no ${outcome} among ${countOf(cases, "reported case")} so far. Allowing for those still to come, the ratio may be up to ${percent(ratio.upper ?? 1)}.`;
  const lead =
    ratio.estimate > 1
      ? `there are ${formatNumber(100 * ratio.estimate)} ${outcome}s for each 100 reported cases`
      : `${point(ratio)} of the reported cases ${words.fate}`;
  const left = awaited < 0.5 ? "" : `, which leaves out about ${formatRoughly(Math.round(awaited), 2)} still to come`;
  return `${words.ratio}: ${lead} (95% interval ${range(ratio)}). The naive ratio is ${percent(naive, ratio)}, from ${countOf(events, outcome)} among ${countOf(cases, "case")}${left}.`;
}

/** How the ratio has moved, where the latest resolved period plainly differs from the whole. */
function trend({ periods, ratio }: SeverityRatio): string {
  const latest = periods.findLast((period) => period.ratio && !period.unresolved);
  if (
    !latest?.ratio ||
    !((latest.ratio.upper ?? 1) < (ratio.lower ?? 0) || (latest.ratio.lower ?? 0) > (ratio.upper ?? 1))
  )
    return "";
  return ` It has changed: for the cases of ${latest.start} to ${latest.end}, the latest with nearly all outcomes known, it is ${point(latest.ratio)} (${range(latest.ratio)}).`;
}

function delayInWords({ outcome, delay: { law, mean } }: SeverityRatio): string {
  if (!mean) return `The delay from case to ${outcome} was given as ${law} days.`;
  const [lower, estimate] = [mean.lower ?? 0, mean.estimate].map((days) => formatNumber(days));
  if (mean.upper === null)
    return `The data cannot tell the mean delay from case to ${outcome}, only that it is at least ${lower} days.`;
  return `The delay from case to ${outcome} is estimated at ${estimate} days on average (${lower} to ${formatNumber(mean.upper)}), as ${law}.`;
}

const timeScale = ({ from }: SeverityRatio): Chart["x"]["scale"] => (typeof from === "string" ? "date" : "linear");

function ratioChart(found: SeverityRatio): Chart {
  const { outcome, periods, ratio } = found;
  const known = periods.flatMap((period) => (period.ratio ? { ...period, ratio: period.ratio } : []));
  const hundred = (share: number | null): number | null => (share === null ? null : 100 * share);
  const estimates = known.map((period) => period.ratio.estimate);
  const isWide = Math.min(...estimates) > 0 && Math.max(...estimates) > 12 * Math.min(...estimates);
  const intervals = (name: string, color: number, some: typeof known): Mark[] =>
    some.length === 0
      ? []
      : [
          {
            type: "intervals",
            name,
            color,
            x: some.map(({ end }) => end),
            y: some.map((period) => 100 * period.ratio.estimate),
            lower: some.map((period) => hundred(period.ratio.lower)),
            upper: some.map((period) => hundred(period.ratio.upper)),
          },
        ];
  // One wild interval or naive ratio would flatten all the rest.
  const top = Math.max(...known.flatMap((period) => [period.ratio.upper ?? 0, period.naive ?? 0]));
  const ceiling = 3 * Math.max(ratio.estimate, ...estimates);
  return {
    title: `${WORDS[outcome].ratio} by date of case`,
    caption:
      "Each period stands at its last day, with a 95% interval. Periods too recent to tell have only their naive ratio.",
    x: { label: "Date of case", scale: timeScale(found) },
    y: {
      label: "Share of reported cases (%)",
      ...(isWide ? { scale: "log" } : { min: 0, ...(top > ceiling && ceiling > 0 && { max: 100 * ceiling }) }),
    },
    marks: [
      {
        type: "line",
        name: "naive",
        color: "muted",
        dashed: true,
        x: periods.map(({ end }) => end),
        y: periods.map(({ naive }) => hundred(naive)),
      },
      {
        type: "line",
        name: "overall",
        color: "ink",
        thin: true,
        x: [periods[0].end, found.to],
        y: [100 * ratio.estimate, 100 * ratio.estimate],
      },
      ...intervals(
        "allowing for delay",
        0,
        known.filter(({ unresolved }) => !unresolved),
      ),
      ...intervals(
        "not yet resolved",
        1,
        known.filter(({ unresolved }) => unresolved),
      ),
    ],
  };
}

function chartsOf(found: SeverityRatio): Chart[] {
  const { outcome, fit, periods } = found;
  if (periods.length === 0) return [];
  if (!fit) return [ratioChart(found)];
  const check: Chart = {
    title: `${WORDS[outcome].events}, and what the cases imply`,
    caption: "The line is the cases, delayed and multiplied by the ratio of their date. It should follow the points.",
    x: { label: "Date", scale: timeScale(found) },
    y: { label: `${WORDS[outcome].events} a day`, min: 0 },
    marks: [
      { type: "points", name: "reported", color: "ink", x: fit.time, y: fit.seen },
      { type: "line", name: "from the cases", color: 0, x: fit.time, y: fit.expected },
    ],
  };
  return [ratioChart(found), check];
}

function periodTable({ outcome }: SeverityRatio, periods: SeverityPeriod[], source: SeverityResult["source"]): Table {
  const { events } = WORDS[outcome];
  return {
    columns: [
      "Cases of",
      "Cases",
      source === "series" ? `${events} then` : `${events} so far`,
      "Naive",
      "Allowing for delay (95%)",
      "Outcomes known",
    ],
    rows: periods.map((period) => [
      `${period.start} to ${period.end}`,
      period.cases,
      period.events,
      period.naive === null ? null : percent(period.naive),
      period.ratio ? `${point(period.ratio)} (${range(period.ratio)})` : period.cases > 0 ? "too early" : null,
      period.cases > 0
        ? `${(period.unresolved ? Math.floor : Math.round)(100 * period.resolved)}%${period.unresolved ? " (unresolved)" : ""}`
        : null,
    ]),
  };
}

function pageOf({ source, region, ratios, decisions, warnings }: SeverityResult, isBrief: boolean): Page {
  const [{ from, to, asOf }] = ratios;
  const sections = ratios.flatMap((found): Block[] => {
    const { outcome, periods } = found;
    if (periods.length === 0) return [];
    const table = periodTable(found, isBrief ? periods.slice(-LATEST) : periods, source);
    if (table.rows.length < periods.length) table.caption = `The latest ${LATEST} of ${periods.length} periods`;
    const block: Block = { type: "table", table };
    return [
      { type: "heading", text: `${WORDS[outcome].events} over time` },
      { type: "charts", charts: chartsOf(found) },
      table.rows.length > LATEST ? { type: "details", summary: "Every period", blocks: [block] } : block,
    ];
  });
  const reading: Block = {
    type: "details",
    summary: "How the data were read",
    blocks: [{ type: "list", items: decisions.slice(1) }],
  };
  return {
    title: `Severity${region ? ` in ${region}` : ""}`,
    subtitle: `Cases of ${from} to ${to}, with outcomes up to ${asOf}`,
    blocks: [
      ...ratios.map((found): Block => ({ type: "paragraph", text: answer(found) + trend(found) })),
      {
        type: "paragraph",
        text: `${ratios.length > 1 ? "These are shares" : "This is a share"} of the reported cases, not of all infections. Where mild cases go unreported, the risk for someone infected is lower.`,
      },
      { type: "cautions", items: warnings },
      ...sections,
      { type: "heading", text: "What was assumed" },
      {
        type: "list",
        items: [...ratios.map(delayInWords), ...(source === "series" ? [SMOOTHED, decisions[0]] : decisions)],
      },
      ...(source === "series" && decisions.length > 1 ? [reading] : []),
    ],
  };
}

/** The ratios in plain words, then by date of case. The table has a row for each period, after one for the whole. */
export function severityView(result: SeverityResult): View {
  const ends = (ratio: Estimate | null): Cell[] => [
    ratio?.estimate ?? null,
    ratio?.lower ?? null,
    ratio?.upper ?? null,
  ];
  return {
    page: () => pageOf(result, false),
    summary: () => pageOf(result, true),
    table: () => ({
      columns: [
        "outcome",
        "scope",
        "start",
        "end",
        "cases",
        "events",
        "naive",
        "estimate",
        "lower",
        "upper",
        "resolved",
        "status",
      ],
      rows: result.ratios.flatMap(({ outcome, from, to, cases, events, naive, ratio, periods }) => [
        [outcome, "overall", from, to, cases, events, naive, ...ends(ratio), null, null],
        ...periods.map((period) => [
          outcome,
          "period",
          period.start,
          period.end,
          period.cases,
          period.events,
          period.naive,
          ...ends(period.ratio),
          period.resolved,
          period.unresolved ? "unresolved" : "resolved",
        ]),
      ]),
    }),
  };
}
