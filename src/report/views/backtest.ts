import { countOf } from "../../errors/wording.ts";
import type { BacktestResult } from "../../study/backtest/backtest.ts";
import type { Scores } from "../../study/forecast/scoring.ts";
import type { Chart, Mark } from "../chart.ts";
import type { Block, Cell, Page, Table, View } from "../page.ts";
import { SCORE_NOTE, scoreTable, trackRecordCharts } from "./forecast-scores.ts";

const SCORE_COLUMNS = [
  "forecasts",
  "relative",
  "wis",
  "dispersion",
  "overprediction",
  "underprediction",
  "absoluteError",
  "coverage50",
  "coverage95",
] as const;

function modelChart({ models }: BacktestResult): Chart {
  return {
    title: "Score relative to the flat baseline",
    caption: "Lower is better.",
    x: { label: "Relative weighted interval score", min: 0 },
    y: { label: "", scale: "category" },
    marks: [
      { type: "bars", x: models.map(({ relative }) => relative), y: models.map(({ model }) => model), color: 0 },
      { type: "rule", x: 1 },
    ],
  };
}

function horizonChart({ models, byHorizon }: BacktestResult): Chart {
  const marks = models
    .filter(({ model }) => model !== "baseline")
    .flatMap(({ model }): Mark[] => {
      const rows = byHorizon.filter((row) => row.model === model);
      const curve = {
        x: rows.map(({ horizon }) => String(horizon)),
        y: rows.map(({ relative }) => relative),
        name: model,
      };
      return [
        { type: "line", ...curve },
        { type: "points", ...curve },
      ];
    });
  return {
    title: "Relative score by horizon",
    x: { label: "Weeks ahead", scale: "category" },
    y: { label: "Relative score" },
    marks: [...marks, { type: "rule", y: 1, label: "baseline" }],
  };
}

/** One row for each model, then for each model and horizon, then for each model and region. */
function everyScore({ models, byHorizon, byRegion }: BacktestResult): Table {
  const rowsBy = (
    by: string,
    rows: (Scores & { model: string; horizon?: number; region?: string | null })[],
  ): Cell[][] =>
    rows.map((row) => [
      by,
      row.model,
      row.horizon ?? null,
      row.region ?? null,
      ...SCORE_COLUMNS.map((key) => row[key]),
    ]);
  return {
    columns: ["by", "model", "horizon", "region", ...SCORE_COLUMNS],
    rows: [...rowsBy("model", models), ...rowsBy("horizon", byHorizon), ...rowsBy("region", byRegion)],
  };
}

export function backtestView(result: BacktestResult): View {
  const { origins, models, byHorizon, byRegion, history, warnings } = result;
  const first = byHorizon[0].model;
  const horizons = byHorizon.filter(({ model }) => model === first);
  const regions = byRegion.filter(({ model }) => model === first);
  const regionBlocks = (): Block[] => [
    { type: "heading", text: `By region: ${first}` },
    { type: "table", table: scoreTable("Region", regions, ({ region }) => region) },
  ];
  const page = (): Page => ({
    title: regions.length === 1 && regions[0].region ? `Backtest: ${regions[0].region}` : "Backtest",
    subtitle: `${countOf(origins.count, "origin")} from ${origins.first} to ${origins.last}, in ${countOf(regions.length, "region")}${result.realTime ? ", each with the counts as they then stood" : ""}`,
    blocks: [
      { type: "cautions", items: warnings },
      { type: "table", table: { ...scoreTable("Model", models, ({ model }) => model), caption: SCORE_NOTE } },
      { type: "charts", charts: [modelChart(result), horizonChart(result)] },
      { type: "heading", text: `By horizon: ${first}` },
      { type: "table", table: scoreTable("Weeks ahead", horizons, ({ horizon }) => horizon) },
      { type: "charts", charts: trackRecordCharts(history?.forecasts ?? []) },
      ...(regions.length > 1 ? regionBlocks() : []),
      { type: "details", summary: "Every score", blocks: [{ type: "table", table: everyScore(result) }] },
    ],
  });
  return { page, table: () => everyScore(result) };
}
