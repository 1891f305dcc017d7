export { outbreaksJob as default } from "../../solve/stochastic/outbreaks-job.ts";
