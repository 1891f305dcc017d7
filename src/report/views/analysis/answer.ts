// The first screen of an analysis: the findings, the verdicts, and the data with the account and its Rt.
import { timeAxis, toDayNumber } from "../../../data/time-axis.ts";
import type { Fit } from "../../../infer/fit/result.ts";
import type { Analysis } from "../../../study/analyze/analyze.ts";
import { assumptionNames, STATEMENTS, type Verdict } from "../../../study/analyze/assumptions.ts";
import { shownRt } from "../../../study/analyze/present.ts";
import { knowsGeneration } from "../../../study/analyze/quoting.ts";
import type { Chart, Mark } from "../../chart.ts";
import type { Block, Table } from "../../page.ts";
import { fitChart } from "../fit/charts.ts";
import { rtChartOf } from "../fit/drift.ts";

const VERDICTS: Record<Verdict, string> = {
  supported: "Supported",
  "ruled-out": "Ruled out",
  "cannot-tell": "Cannot tell",
};
const GUTTER = 40;
const LEAST_RT = 0.2;

export const accountOf = ({ fits, account }: Analysis): Fit => fits.find(({ model }) => model === account) as Fit;

function verdictTable({ assumptions }: Analysis): Table {
  return {
    columns: ["Assumption", "Verdict"],
    rows: assumptionNames.map((name) => [STATEMENTS[name], VERDICTS[assumptions[name].verdict]]),
  };
}

function stakesTable({ assumptions }: Analysis): Table {
  const hasNumbers = assumptionNames.some((name) => assumptions[name].implies);
  return {
    columns: ["Assumption", "What it would change", "What would settle it"],
    rows: assumptionNames.map((name) => {
      const { verdict, effect, settledBy } = assumptions[name];
      return [
        STATEMENTS[name],
        effect,
        verdict === "cannot-tell" ? settledBy : `Settled: ${VERDICTS[verdict].toLowerCase()}`,
      ];
    }),
    caption: hasNumbers
      ? "The last five rows compare outbreaks that grow at first as this one did and are then left unchecked, with and without the assumption."
      : undefined,
  };
}

/**
 * A count that covers days without a report is shared among them, as is the account's. The account is drawn without the
 * weekday's factor, which would hide the trend.
 */
function dataChart(analysis: Analysis, account: Fit, index: number): Chart {
  const { x, y } = fitChart(analysis, account, "linear", index);
  const series = analysis.series[index];
  const { time, name, values, kind } = series;
  const { trend } = account.curves[index];
  const { spans, step } = timeAxis(series);
  const rows = [...trend.keys()].filter((row) => trend[row] !== null);
  const lengths = rows.map((row) => {
    let length = spans[row];
    for (let before = row - 1; trend[before] === null && values[before] === 0; before--) length += spans[before];
    return kind === "incidence" ? length / step : 1;
  });
  const [seen, told] = [values, trend].map((own) => rows.map((row, k) => (own[row] ?? 0) / lengths[k]));
  const at = rows.map((row, k) => toDayNumber(time[row]) - (step * (lengths[k] - 1)) / 2);
  const marks: Mark[] = [
    { type: "points", x: at, y: seen, name: "Reported", color: "muted", radius: rows.length > 60 ? 1.5 : undefined },
    { type: "line", x: at, y: told, name: "Fitted", color: 0 },
  ];
  const title =
    analysis.series.length > 1
      ? `The data and the account: ${name ?? `series ${index + 1}`}`
      : "The data and the account";
  const isUneven = lengths.some((length) => length !== 1) && !/ per /.test(y.label);
  const per = isUneven
    ? ` per ${step === 1 && x.scale === "date" ? "day" : x.scale === "date" ? `${step} days` : "interval"}`
    : "";
  return { title, x: { ...x, label: "" }, y: { ...y, label: y.label + per }, marks, aspect: 0.36 };
}

/** On a log scale, which treats a doubling and a halving alike. */
function reproductionChart(analysis: Analysis, account: Fit): Chart[] {
  const path = shownRt(analysis.rt, account);
  const chart = rtChartOf(analysis, account, path);
  const rt = path?.rt;
  if (!chart || !rt) return [];
  const isKnown = knowsGeneration(account);
  const clock = account.observation?.[0].delay || analysis.series[0].kind === "prevalence" ? "infection" : "report";
  const [min, max] = [
    Math.max(LEAST_RT, Math.min(0.7, ...rt.lower)),
    Math.min(Math.max(1.4, ...rt.upper), 2 * Math.max(1, ...rt.estimate)),
  ];
  return [
    {
      ...chart,
      title: isKnown ? "Rt" : "Rt, at an assumed generation time",
      caption: `By time of ${clock}. Above 1 the outbreak grows${isKnown ? "" : "; go by that alone"}. The grey end is partly projected.`,
      x: { ...chart.x, label: chart.x.scale === "date" ? "" : chart.x.label },
      y: { label: "Cases caused by each case", scale: "log", min, max },
      marks: chart.marks.map((mark) => ({
        ...mark,
        name: undefined,
        ...(mark.type === "band" && { lower: rt.lower.map((end) => Math.max(min, end)) }),
      })),
      aspect: 0.33,
    },
  ];
}

/** One above the other, on the same stretch of time. */
export function accountCharts(analysis: Analysis): Chart[] {
  const account = accountOf(analysis);
  if (account.curves.length === 0) return [];
  const charts = [
    ...account.curves.map((_, index) => dataChart(analysis, account, index)),
    ...reproductionChart(analysis, account),
  ];
  const times = [...analysis.series.map(({ time }) => time), shownRt(analysis.rt, account)?.time ?? []].flatMap(
    (time) => (time.length > 0 ? [time[0], time[time.length - 1]] : []),
  );
  const [min, max] = [Math.min, Math.max].map((pick) => pick(...times.map(toDayNumber)));
  return charts.map((chart) => ({ ...chart, gutter: GUTTER, x: { ...chart.x, min, max } }));
}

/** Notices that could change a decision come with the answer, and mere notes after it. */
export function answerBlocks(analysis: Analysis, charts = accountCharts(analysis)): Block[] {
  const { findings, concerns } = analysis;
  const verdicts = verdictTable(analysis);
  const messages = (isNote: boolean): string[] =>
    concerns.filter(({ severity }) => (severity === "note") === isNote).map(({ message }) => message);
  return [
    { type: "list", items: findings },
    { type: "cautions", items: messages(false) },
    charts.length > 0 ? { type: "charts", charts, beside: verdicts } : { type: "table", table: verdicts },
    { type: "heading", text: "What each assumption would change" },
    { type: "table", table: stakesTable(analysis) },
    { type: "heading", text: "What was assumed" },
    { type: "list", items: messages(true) },
  ];
}

/** For a terminal, which has less width, and where the notices come as warnings. */
export function briefAnswerBlocks(analysis: Analysis): Block[] {
  return [
    { type: "list", items: analysis.findings },
    { type: "cautions", items: analysis.warnings },
    { type: "table", table: verdictTable(analysis) },
  ];
}
