export type { Chart } from "./report/chart.ts";
