// JavaScript leaves the last bit of these functions to each engine, and a search can carry one bit into the digits that
// a report shows. Here they are as Node 20 computes them, by the methods and coefficients of fdlibm (Sun Microsystems,
// 1993). The order of the operations decides the last bit, so no formula in this folder may be rearranged.
import { atan, atan2, cos, sin } from "./circular.ts";
import { exp, expm1 } from "./exponential.ts";
import { asinh, cosh, sinh, tanh } from "./hyperbolic.ts";
import { log, log10, log1p, log2 } from "./logarithm.ts";
import { hypot, pow } from "./power.ts";

export const nodeMath = {
  ...{ exp, expm1, log, log1p, log2, log10, pow, hypot },
  ...{ sin, cos, atan, atan2, sinh, cosh, tanh, asinh },
} satisfies Partial<Math>;

/** Makes this worker compute as the command does. Call it before loading any module that keeps a function of Math. */
export function installNodeMath(): void {
  // Generated code calls a function by its name, which minifying has changed.
  for (const [name, own] of Object.entries(nodeMath)) Object.defineProperty(own, "name", { value: name });
  Object.assign(Math, nodeMath);
}
