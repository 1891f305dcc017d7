import { expSeries } from "./exponential.ts";
import { normalHigh, rescaled } from "./logarithm.ts";
import { head, highWord, timesTwoTo, withHighWord } from "./words.ts";

/** 2 to the power y · (first + second), where `first` has at most 21 bits. */
function twoToProduct(y: number, first: number, second: number): number {
  const yHead = head(y);
  const low = (y - yHead) * first + y * second;
  const whole = yHead * first;
  const power = low + whole;
  if (power > 1024 || (power === 1024 && low + 8.008566259537294e-17 > power - whole)) return Infinity;
  if (power < -1075 || (power === -1075 && low <= power - whole)) return 0;
  const size = Math.abs(head(power));
  const k = size > 0.5 ? (power < 0 ? -(size + 0.5) : size + 0.5) | 0 : 0;
  const high = whole - k;
  const t = head(low + high);
  const u = t * 0.6931471824645996;
  const v = (low - (t - high)) * Math.LN2 + t * -1.904654299957768e-9;
  const z = u + v;
  const lost = v - (z - u);
  const square = z * z;
  const c = z - square * expSeries(square);
  // fdlibm takes the last term from the quotient. Node takes it from the divisor.
  return timesTwoTo(1 - ((z * c) / (c - 2 - (lost + z * lost)) - z), k);
}

/** Only a base within 2^-20 of 1 has a finite power this high. */
function hugePower(x: number, y: number): number {
  const high = highWord(x);
  if (high < 0x3fefffff || high > 0x3ff00000) return x > 1 === y > 0 ? Infinity : 0;
  const t = x - 1;
  const u = 1.4426950216293335 * t;
  const v = t * 1.9259629911266175e-8 - t * t * (0.5 - t * (1 / 3 - t * 0.25)) * Math.LOG2E;
  const first = head(u + v);
  return twoToProduct(y, first, v - (first - u));
}

/** Through log2(x) in two parts, from its series about 1 or 1.5. */
function positivePower(x: number, y: number): number {
  if (Math.abs(head(y)) > 2147483648) return hugePower(x, y);
  const word = normalHigh(x);
  const fraction = word & 0xfffff;
  const isMiddle = fraction > 0x3988e && fraction < 0xbb67a;
  const k = (word >> 20) - 1023 + (fraction < 0xbb67a ? 0 : 1);
  const high = word - (k << 20);
  const m = rescaled(x, high);
  const centre = isMiddle ? 1.5 : 1;

  const above = m - centre;
  const inverse = 1 / (m + centre);
  const s = above * inverse;
  const sHigh = head(s);
  const sumHigh = withHighWord(0, ((high >> 1) | 0x20000000) + (isMiddle ? 0xc0000 : 0x80000));
  const sLow = inverse * (above - sHigh * sumHigh - sHigh * (m - (sumHigh - centre)));

  const z = s * s;
  const series =
    0.5999999999999946 +
    z *
      (0.4285714285785502 +
        z * (0.33333332981837743 + z * (0.272728123808534 + z * (0.23066074577556175 + z * 0.20697501780033842))));
  const rest = z * z * series + sLow * (sHigh + s);
  const square = sHigh * sHigh;
  const tHigh = head(3 + square + rest);
  const u = sHigh * tHigh;
  const v = sLow * tHigh + (rest - (tHigh - 3 - square)) * s;
  const pHigh = head(u + v);
  const zHigh = 0.9617967009544373 * pHigh;
  const zLow =
    -7.028461650952758e-9 * pHigh + (v - (pHigh - u)) * 0.9617966939259756 + (isMiddle ? 1.350039202129749e-8 : 0);
  const ofCentre = isMiddle ? 0.5849624872207642 : 0;
  const first = head(zHigh + zLow + ofCentre + k);
  return twoToProduct(y, first, zLow - (first - k - ofCentre - zHigh));
}

function anyPower(x: number, y: number): number {
  if (y === 0) return 1;
  if (y === 1) return x;
  if (y === -1) return 1 / x;
  const size = Math.abs(x);
  if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
  if (Math.abs(y) === Infinity) return size === 1 ? NaN : size > 1 === y > 0 ? Infinity : 0;
  if (x > 0 && x < Infinity) return y === 0.5 ? Math.sqrt(x) : positivePower(x, y);
  const sign = (x < 0 || 1 / x < 0) && Math.abs(y % 2) === 1 ? -1 : 1;
  if (size === 0 || size === Infinity) return sign * (y < 0 ? 1 / size : size);
  return Number.isInteger(y) ? sign * positivePower(size, y) : NaN;
}

export const pow = (x: number, y: number): number => (y === 2 ? x * x : anyPower(x, y));

/** Scaled by the largest, and summed with Kahan's compensation. */
export function hypot(...values: number[]): number {
  let largest = 0;
  for (const value of values) {
    if (Math.abs(value) === Infinity) return Infinity;
    largest = Math.max(largest, Math.abs(value));
  }
  if (!(largest > 0)) return largest;
  let total = 0;
  let lost = 0;
  for (const value of values) {
    const share = value / largest;
    const term = share * share - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return Math.sqrt(total) * largest;
}
