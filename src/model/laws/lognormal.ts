import { lognormalLaw } from "../../numerics/distributions/lognormal.ts";
import type { Law } from "./law.ts";

export const lognormal: Law = {
  form: "smooth",
  arguments: [
    ["mean", { above: 0 }],
    ["sd", { above: 0 }],
  ],
  distribution: ([mean, sd]) => lognormalLaw(mean, sd),
};
