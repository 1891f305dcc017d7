export { InputError } from "./errors/input-error.ts";
export { lambertW } from "./numerics/lambert-w.ts";
export { mittagLeffler } from "./numerics/mittag-leffler.ts";
export { mittagLefflerLaw } from "./numerics/distributions/mittag-leffler.ts";
export type { Distribution } from "./numerics/distributions/distribution.ts";
export { builtinModel, builtinModelNames, builtinModelText } from "./model/catalogue.ts";
export type { Model } from "./model/model.ts";
export { parseModel } from "./model/parse-model.ts";
