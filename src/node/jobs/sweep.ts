export { sweepJob as default } from "../../study/sweep/sweep-job.ts";
