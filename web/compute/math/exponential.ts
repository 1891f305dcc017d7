import { highWord, LN2_HIGH, LN2_LOW, timesTwoTo, twoTo } from "./words.ts";

const OVERFLOW = 709.782712893384;
const UNDERFLOW = -745.1332191019411;

/** exp(r) is 1 + 2r / (2 - r + t · this), where t = r² and r is within ln(2) / 2 of 0. */
export const expSeries = (t: number): number =>
  0.16666666666666602 +
  t * (-2.7777777777015593e-3 + t * (6.613756321437934e-5 + t * (-1.6533902205465252e-6 + t * 4.1381367970572385e-8)));

/** The multiple of ln 2 to take from x. */
function doublingsIn(x: number): number {
  const size = highWord(x) & 0x7fffffff;
  if (size <= 0x3fd62e42) return 0;
  if (size < 0x3ff0a2b2) return x < 0 ? -1 : 1;
  return (Math.LOG2E * x + (x < 0 ? -0.5 : 0.5)) | 0;
}

export function exp(x: number): number {
  if (!(x <= OVERFLOW)) return x * Infinity;
  if (x < UNDERFLOW) return 0;
  if (x === 1) return Math.E;
  if (Math.abs(x) < 3.725290298461914e-9) return 1 + x;
  const k = doublingsIn(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const t = r * r;
  const c = r - t * expSeries(t);
  return timesTwoTo(1 - (low - (r * c) / (2 - c) - high), k);
}

export function expm1(x: number): number {
  if (!(x <= OVERFLOW)) return x * Infinity;
  const size = highWord(x) & 0x7fffffff;
  if (x < 0 && size >= 0x4043687a) return -1;
  if (size < 0x3c900000) return x;
  const k = doublingsIn(x);
  const high = x - k * LN2_HIGH;
  const low = k * LN2_LOW;
  const r = high - low;
  const lost = high - r - low;
  const half = 0.5 * r;
  const s = r * half;
  const series =
    1 +
    s *
      (-3.333333333333313e-2 +
        s *
          (1.5873015872548146e-3 +
            s * (-7.93650757867488e-5 + s * (4.008217827329362e-6 + s * -2.0109921818362437e-7))));
  const t = 3 - series * half;
  const first = s * ((series - t) / (6 - r * t));
  if (k === 0) return r - (r * first - s);
  const e = r * (first - lost) - lost - s;
  if (k === -1) return 0.5 * (r - e) - 0.5;
  if (k === 1) return r < -0.25 ? -2 * (e - (r + 0.5)) : 1 + 2 * (r - e);
  if (k < 0 || k > 56) return timesTwoTo(1 - (e - r), k) - 1;
  return (k < 20 ? 1 - twoTo(-k) - (e - r) : r - (e + twoTo(-k)) + 1) * twoTo(k);
}
