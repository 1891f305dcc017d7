import { exp, expm1 } from "./exponential.ts";
import { log, log1p } from "./logarithm.ts";
import { highWord } from "./words.ts";

/** 2^-28. Below it an odd function is its argument. */
const TINY = 3.725290298461914e-9;

/** exp(x) / 2, also where exp(x) would overflow. */
function halfExp(x: number): number {
  if (x < 709.7822265625) return 0.5 * exp(x);
  const root = exp(0.5 * x);
  return 0.5 * root * root;
}

export function sinh(x: number): number {
  const size = Math.abs(x);
  if (size < TINY) return x;
  if (!(size < 22)) return Math.sign(x) * halfExp(size);
  const t = expm1(size);
  return Math.sign(x) * 0.5 * (size < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1));
}

export function cosh(x: number): number {
  const size = Math.abs(x);
  if (!(size < 22)) return halfExp(size);
  if (highWord(size) >= 0x3fd62e43) return 0.5 * exp(size) + 0.5 / exp(size);
  const t = expm1(size);
  return 1 + (t * t) / (2 * (1 + t));
}

export function tanh(x: number): number {
  const size = Math.abs(x);
  if (size < TINY) return x;
  if (!(size < 22)) return Math.sign(x);
  const t = expm1(size < 1 ? -2 * size : 2 * size);
  return Math.sign(x) * (size < 1 ? -t / (t + 2) : 1 - 2 / (t + 2));
}

export function asinh(x: number): number {
  const size = Math.abs(x);
  if (size < TINY || !(size < Infinity)) return x;
  if (highWord(size) > 0x41b00000) return Math.sign(x) * (log(size) + Math.LN2);
  const root = Math.sqrt(1 + x * x);
  const isLarge = highWord(size) > 0x40000000;
  return Math.sign(x) * (isLarge ? log(2 * size + 1 / (root + size)) : log1p(size + (x * x) / (1 + root)));
}
