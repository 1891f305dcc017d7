export { situationJob as default } from "../../study/situation/region.ts";
