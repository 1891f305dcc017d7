import { head, highWord, LN2_HIGH, LN2_LOW, twoTo, withHighWord } from "./words.ts";

const LEAST_NORMAL = 2.2250738585072014e-308;
const L1 = 0.6666666666666735;
const L2 = 0.3999999999940942;
const L3 = 0.2857142874366239;
const L4 = 0.22222198432149784;
const L5 = 0.1818357216161805;
const L6 = 0.15313837699209373;
const L7 = 0.14798198605116586;

/** log(1 + f) is 2s + s · this, where s = f / (2 + f). */
function logSeries(s: number): number {
  const z = s * s;
  const w = z * z;
  return z * (L1 + w * (L3 + w * (L5 + w * L7))) + w * (L2 + w * (L4 + w * L6));
}

/** The logarithm, in any base, of what is not a positive finite number. */
const atEdge = (x: number): number => (x === 0 ? -Infinity : x > 0 ? x : NaN);

/** The high word of a positive number, as if exponents had no lower limit. */
export const normalHigh = (x: number): number =>
  x < LEAST_NORMAL ? highWord(x * twoTo(54)) - (54 << 20) : highWord(x);

/** The fraction of a positive number, under another high word. */
export const rescaled = (x: number, high: number): number => withHighWord(x < LEAST_NORMAL ? x * twoTo(54) : x, high);

/** The power of 2 that leaves a factor between √½ and √2. */
const nearestPower = (high: number): number => ((high + 0x95f64) >> 20) - 1023;

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return atEdge(x);
  const high = normalHigh(x);
  const k = nearestPower(high);
  const f = rescaled(x, high - (k << 20)) - 1;
  const fraction = high & 0xfffff;
  if (((fraction + 2) & 0xfffff) < 3) return k * LN2_HIGH - (f * f * (0.5 - (1 / 3) * f) - k * LN2_LOW - f);
  const s = f / (2 + f);
  const rest = logSeries(s);
  if (fraction < 0x6147a || fraction > 0x6b851) return k * LN2_HIGH - (s * (f - rest) - k * LN2_LOW - f);
  const half = 0.5 * f * f;
  return k * LN2_HIGH - (half - (s * (half + rest) + k * LN2_LOW) - f);
}

function log1pReduced(f: number, k: number, low: number): number {
  const half = 0.5 * f * f;
  const s = f / (2 + f);
  const z = s * s;
  const rest = z * (L1 + z * (L2 + z * (L3 + z * (L4 + z * (L5 + z * (L6 + z * L7))))));
  return k * LN2_HIGH - (half - (s * (half + rest) + low) - f);
}

export function log1p(x: number): number {
  if (!(x > -1 && x < Infinity)) return atEdge(1 + x);
  const size = highWord(x) & 0x7fffffff;
  if (size < 0x3e200000) return size < 0x3c900000 ? x : x - x * x * 0.5;
  if (x > 0 ? size < 0x3fda827a : size <= 0x3fd2bec4) return log1pReduced(x, 0, 0);
  const u = size < 0x43400000 ? 1 + x : x;
  const lost = size < 0x43400000 ? (u >= 2 ? 1 - (u - x) : x - (u - 1)) / u : 0;
  const high = highWord(u);
  const k = ((high + 0x95f62) >> 20) - 1023;
  const f = withHighWord(u, high - (k << 20)) - 1;
  const low = k * LN2_LOW + lost;
  if (((high + 3) & 0xfffff) > 3) return log1pReduced(f, k, low);
  return k * LN2_HIGH - (0.5 * f * f * (1 - (2 / 3) * f) - low - f);
}

export function log2(x: number): number {
  if (!(x > 0 && x < Infinity)) return atEdge(x);
  const high = normalHigh(x);
  const k = nearestPower(high);
  const f = rescaled(x, high - (k << 20)) - 1;
  const half = 0.5 * f * f;
  const s = f / (2 + f);
  const first = head(f - half);
  const second = f - first - half + s * (half + logSeries(s));
  const most = first * 1.4426950407214463;
  const total = k + most;
  return (second + first) * 1.6751713164886512e-10 + second * 1.4426950407214463 + (k - total + most) + total;
}

export function log10(x: number): number {
  if (!(x > 0 && x < Infinity)) return atEdge(x);
  const high = normalHigh(x);
  const k = (high >> 20) - 1023 + (x < 1 ? 1 : 0);
  return k * 3.694239077158931e-13 + Math.LOG10E * log(rescaled(x, high - (k << 20))) + k * 0.30102999566361177;
}
