export type { Runner } from "./numerics/jobs.ts";
