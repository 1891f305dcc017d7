import { weibullLaw } from "../../numerics/distributions/weibull.ts";
import type { Law } from "./law.ts";

export const weibull: Law = {
  form: "smooth",
  arguments: [
    ["scale", { above: 0 }],
    ["shape", { min: 0.05, max: 100 }],
  ],
  distribution: ([scale, shape]) => weibullLaw(scale, shape),
};
