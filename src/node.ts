export type { Runner } from "./numerics/jobs.ts";
export { svgToPng } from "./node/png.ts";
