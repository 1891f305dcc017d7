// A Gaussian copula that joins the weeks of a forecast into paths. Its settings are measured by
// scripts/measure-path-correlation.js.
import { normalQuantile } from "../../numerics/normal.ts";
import { randomStream, type Random } from "../../numerics/random.ts";
import { evenScores } from "./distribution.ts";

/** The errors of weeks i ≤ j have the correlation (i / j) to this power. A random walk has 1/2. */
export const PERSISTENCE = 0.42;
/** The correlation of two regions' errors in one week. */
export const SHARED = 0.33;
const SEED = 1;

const normalDraw = (random: Random): number => normalQuantile(random() || 0.5);

/** Puts the even scores in the order of these draws, so that each week has its own distribution exactly. */
function evenedOut(draws: Float64Array, even: Float64Array): Float64Array {
  const scores = new Float64Array(draws.length);
  const order = Uint32Array.from(draws.keys()).sort((a, b) => draws[a] - draws[b]);
  order.forEach((path, rank) => (scores[path] = even[rank]));
  return scores;
}

/**
 * The normal scores of `count` paths, as `scores[week][path]`. They depend only on the arguments, and the first weeks
 * not on `weeks`. Paths of different `name`s are independent, unless they are `joint`.
 */
export function pathScores(count: number, weeks: number, name = "", joint = false): Float64Array[] {
  const own = randomStream(SEED, 1, ...Array.from(name, (letter) => letter.charCodeAt(0)));
  const common = randomStream(SEED, 0);
  const shared = joint ? SHARED : 0;
  const shock = (): number => Math.sqrt(1 - shared) * normalDraw(own) + Math.sqrt(shared) * normalDraw(common);
  const even = evenScores(count);
  let draws = new Float64Array(count);
  return Array.from({ length: weeks }, (_, week) => {
    const kept = (week / (week + 1)) ** PERSISTENCE;
    draws = draws.map((before) => kept * before + Math.sqrt(1 - kept ** 2) * shock());
    return evenedOut(draws, even);
  });
}
