export { reportsJob as default } from "../../study/scenario/reports.ts";
