export { rtJob as default } from "../../infer/rt/rt.ts";
