export type { Chart } from "./report/chart.ts";
export { tableToCsv } from "./report/csv.ts";
export type { Page, Table, View } from "./report/page.ts";
export { pageToText } from "./report/text.ts";
export { chartToTable } from "./report/chart-table.ts";
export { pageToHtml } from "./report/html.ts";
export { chartToSvg } from "./report/svg/chart-svg.ts";
export { layoutChart, type ChartLayout, type ChartOptions } from "./report/svg/layout.ts";
export { chartStyleSheet, chartVariables } from "./report/svg/theme.ts";
