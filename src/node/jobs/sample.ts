export { sampleJob as default } from "../../infer/sample/sample-job.ts";
