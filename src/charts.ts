export type { Chart } from "./report/chart.ts";
export { tableToCsv } from "./report/csv.ts";
export type { Page, Table, View } from "./report/page.ts";
export { pageToText } from "./report/text.ts";
