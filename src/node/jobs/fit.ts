export { fitJob as default } from "../../infer/fit/fit.ts";
