import { toIsoDate } from "../data/time-axis.ts";
import type { Axis, Chart, Mark, Positions } from "./chart.ts";
import type { Cell, Table } from "./page.ts";

function cellOf(value: number | string | null | undefined, { scale }: Axis): Cell {
  if (typeof value !== "number") return value ?? null;
  if (!Number.isFinite(value)) return null;
  return scale === "date" ? toIsoDate(value) : value;
}

function rowsOf(mark: Mark, chart: Chart): Cell[][] {
  if (mark.type === "rule" || mark.type === "span") return [];
  if (mark.type === "shapes")
    return mark.shapes.map(({ kind, label }) => [mark.legend[kind]?.name ?? null, label ?? null, null, null, null]);
  if (mark.type === "cells") {
    const rows = Math.ceil(mark.cells.length / mark.columns);
    return Array.from(mark.cells, (kind, index) => {
      const [column, row] = [index % mark.columns, rows - 1 - Math.floor(index / mark.columns)];
      return [mark.legend[kind]?.name ?? null, column, row, null, null];
    });
  }
  const { y, lower, upper, labels }: Partial<Record<"y" | "lower" | "upper" | "labels", Positions>> = mark;
  const valueAxis = chart.y.scale === "category" ? chart.x : chart.y;
  return Array.from(mark.x, (x, index) => [
    labels?.[index] ?? mark.name ?? chart.y.label,
    cellOf(x, chart.x),
    cellOf(y?.[index], chart.y),
    cellOf(lower?.[index], valueAxis),
    cellOf(upper?.[index], valueAxis),
  ]);
}

/** The numbers behind a chart, one row for each point, for a download or a screen reader. Guides are left out. */
export function chartToTable(chart: Chart): Table {
  const ranged = chart.marks.some(({ type }) => type === "band" || type === "intervals");
  const columns = ["series", chart.x.label || "x", chart.y.label || "y", ...(ranged ? ["lower", "upper"] : [])];
  const rows = chart.marks.flatMap((mark) => rowsOf(mark, chart)).map((row) => row.slice(0, columns.length));
  return { columns, rows, caption: chart.title };
}
