import { checkNumber } from "../../errors/checks.ts";
import { mittagLefflerDecay } from "../mittag-leffler.ts";
import type { Distribution } from "./distribution.ts";
import { exponentialLaw } from "./exponential.ts";

/**
 * The law with survival E_α(−(t / scale)^α). Order 1 is exponential; any lower order has a power-law tail and no mean.
 * A draw is an exponential one times a random scale (Kozubowski 2000).
 *
 * @example mittagLefflerLaw(8.351, 0.874).survival(12); // the share still infected at time 12
 */
export function mittagLefflerLaw(scale: number, order: number): Distribution {
  checkNumber("The scale of a Mittag-Leffler law", scale, { above: 0 });
  checkNumber("The order of a Mittag-Leffler law", order, { above: 0, max: 1 });
  if (order === 1) return exponentialLaw(scale);
  const [lasting, ended, ending] = [1, 1 + order, order].map((beta) => mittagLefflerDecay(order, beta));
  const argument = (t: number): number => (t <= 0 ? 0 : (t / scale) ** order);
  const density = (t: number): number => (t < 0 ? 0 : ((t / scale) ** (order - 1) * ending(argument(t))) / scale);
  return {
    mean: Infinity,
    survival: (t) => Math.min(1, lasting(argument(t))),
    cumulative(t) {
      const x = argument(t);
      return x < 1 ? x * ended(x) : 1 - lasting(x);
    },
    density,
    logDensity: (t) => Math.log(density(t)),
    sample(random) {
      const angle = order * Math.PI * (1 - random());
      const mixing = Math.sin(order * Math.PI - angle) / Math.sin(angle);
      return -scale * Math.log1p(-random()) * mixing ** (1 / order);
    },
  };
}
