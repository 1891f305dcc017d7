export { forecastJob as default } from "../../study/forecast/forecast.ts";
