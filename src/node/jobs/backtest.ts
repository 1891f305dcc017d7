export { backtestJob as default } from "../../study/backtest/region.ts";
