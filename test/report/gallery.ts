import type { Chart } from "../../src/report/chart.ts";
import type { Page } from "../../src/report/page.ts";

const days = Array.from({ length: 120 }, (_, day) => day);
const dates = days.map((day) => new Date(Date.UTC(2020, 10, 1 + day)).toISOString().slice(0, 10));
const wave = (peak: number, height: number) => days.map((day) => height / Math.cosh((day - peak) / 14) ** 2);
const scaled = (values: number[], factor: number) => values.map((value) => value * factor);
const noisy = wave(60, 24_000).map((value, day) => (day === 40 ? null : value * (1 + 0.15 * Math.sin(day * day))));
const names = ["sir", "seir", "sir-delay", "sir-power", "a model with a very long descriptive name indeed"];

/** Simulated charts that between them use every mark and scale. */
export const charts: Chart[] = [
  {
    title: "Reported cases and the best fit",
    caption: "The band holds 95% of the counts that the model expects. The data are simulated.",
    x: { label: "Date", scale: "date" },
    y: { label: "New cases" },
    marks: [
      { type: "span", from: dates[70], to: dates[90], label: "Schools closed" },
      { type: "band", name: "seir", x: dates, lower: wave(60, 19_000), upper: wave(60, 29_000) },
      { type: "line", name: "seir", x: dates, y: wave(60, 24_000) },
      { type: "line", name: "sir", x: dates, y: wave(56, 21_000), dashed: true },
      { type: "points", name: "Reported", color: "ink", x: dates, y: noisy },
      { type: "rule", y: 15_000, label: "Capacity" },
      { type: "rule", x: dates[20], label: "First alert" },
    ],
  },
  {
    title: "Ten curves on a log axis",
    x: { label: "Day" },
    y: { label: "Infectious", scale: "log", min: 1 },
    marks: days.slice(0, 10).map((k) => ({ type: "line", name: `Group ${k + 1}`, x: days, y: wave(30 + 7 * k, 5e5) })),
  },
  {
    title: "R0 by model",
    x: { label: "R0" },
    y: { label: "", scale: "category" },
    marks: [
      {
        type: "intervals",
        y: names,
        x: [2, 2.6, 1.7, 2.2, 3],
        lower: [1.8, 2.1, 1.6, null, 2],
        upper: [2.2, 3.4, 1.9, 2.5, null],
      },
    ],
  },
  {
    title: "Daily counts",
    x: { label: "", scale: "date" },
    y: { label: "Cases" },
    marks: [{ type: "bars", x: dates.slice(30, 55), y: noisy.slice(30, 55) }],
  },
  {
    title: "Bars side by side",
    x: { label: "Model", scale: "category" },
    y: { label: "Index" },
    marks: [
      { type: "bars", name: "First order", x: names, y: [0.3, 0.2, -0.1, 0.05, 0.4] },
      { type: "bars", name: "Total", x: names, y: [0.5, 0.3, 0.1, 0.15, 0.45] },
    ],
  },
  {
    title: "Labelled points",
    x: { label: "Population", scale: "log" },
    y: { label: "Exponent" },
    marks: [{ type: "points", x: scaled([3, 60, 62, 330, 1400], 1e6), y: [0.61, 0.8, 0.8, 0.72, 0.93], labels: names }],
  },
  {
    title: "A grid",
    x: { label: "" },
    y: { label: "" },
    marks: [
      {
        type: "cells",
        columns: 60,
        cells: Array.from({ length: 2400 }, (_, k) =>
          Math.min(2, Math.floor(Math.hypot((k % 60) - 30, k / 60 - 20) / 8)),
        ),
        legend: [{ name: "Recovered" }, { name: "Infected" }, { name: "Susceptible", color: "muted", opacity: 0.3 }],
      },
    ],
  },
];

/** A page with every kind of block. */
export const page: Page = {
  title: "Which model do the data support?",
  subtitle: "Simulated daily cases, 1 November 2020 to 28 February 2021",
  blocks: [
    { type: "paragraph", text: "The data favour seir, with 81% of the weight. ".repeat(3) },
    {
      type: "facts",
      items: [
        ["R0", "2.6 (2.1 to 3.4)"],
        ["Peak", 24_000],
        ["Peak date", "2020-12-31"],
        ["Final size", null],
      ],
    },
    { type: "cautions", items: ["One day is missing.", "The infectious period is barely constrained by these data."] },
    { type: "heading", text: "Models" },
    {
      type: "table",
      table: {
        columns: ["Model", "AIC", "Weight", "R0", "Infectious period", "Remark"],
        rows: names.map((name, k) => [name, 1200 + 7.3 * k, "12%", "2.6 (2.1 to 3.4)", 4.25, k ? null : "on a bound"]),
        caption: "Lower AIC is better.",
      },
    },
    { type: "charts", charts },
    { type: "list", items: ["Dates were read as year-month-day.", "Counts are new cases."] },
    {
      type: "details",
      summary: "How to repeat this",
      blocks: [
        { type: "code", text: "epikin analyze cases.csv --population 500000" },
        { type: "facts", items: [["SHA-256", "9f".repeat(32)]] },
      ],
    },
  ],
};
