export { backtestJob as default } from "../../study/backtest/backtest.ts";
