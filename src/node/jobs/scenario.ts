export { scenarioJob as default } from "../../study/scenario/scenario-job.ts";
