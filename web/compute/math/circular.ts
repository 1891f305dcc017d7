import { highWord, withHighWord } from "./words.ts";

const { sin: ownSin, cos: ownCos, atan2: ownAtan2 } = Math;

/** Each takes an angle within π/4 of 0, as x + low. */
function smallSin(x: number, low: number): number {
  if (Math.abs(x) < 7.450580596923828e-9) return x;
  const z = x * x;
  const v = z * x;
  const r =
    8.33333333332249e-3 +
    z * (-1.984126982985795e-4 + z * (2.7557313707070068e-6 + z * (-2.5050760253406863e-8 + z * 1.58969099521155e-10)));
  if (low === 0) return x + v * (-0.16666666666666632 + z * r);
  return x - (z * (0.5 * low - v * r) - low - v * -0.16666666666666632);
}

function smallCos(x: number, low: number): number {
  const size = highWord(x) & 0x7fffffff;
  const z = x * x;
  const tail = -2.7557314351390663e-7 + z * (2.087572321298175e-9 + z * -1.1359647557788195e-11);
  const r = z * (4.16666666666666e-2 + z * (-1.388888888887411e-3 + z * (2.480158728947673e-5 + z * tail)));
  const part = size < 0x3fd33333 ? 0 : size > 0x3fe90000 ? 0.28125 : withHighWord(0, size - 0x200000);
  return 1 - part - (0.5 * z - part - (z * r - x * low));
}

/** π/2 in three parts of 33 bits, and what is left after each. */
const QUARTER = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21];
const LEFT = [6.077100506506192e-11, 2.0222662487959506e-21, 8.4784276603689e-32];
/** The high word of 2^19 quarter turns, beyond which those parts are too few. */
const LARGEST_ANGLE = 0x413921fb;

/** The sine of a positive angle, so many quarter turns further on. */
function turnedSin(angle: number, quarters: number): number {
  const size = highWord(angle);
  const turns = size < 0x4002d97c ? 1 : (angle * 0.6366197723675814 + 0.5) | 0;
  let rest = angle - turns * QUARTER[0];
  let left = turns * LEFT[0];
  for (let part = 1; part < 3; part++) {
    const cancelled = (size >> 20) - ((highWord(rest - left) >> 20) & 0x7ff);
    if (size < 0x4002d97c ? part > 1 || size !== 0x3ff921fb : cancelled <= (part === 1 ? 16 : 49)) break;
    const before = rest;
    rest = before - turns * QUARTER[part];
    left = turns * LEFT[part] - (before - rest - turns * QUARTER[part]);
  }
  const x = rest - left;
  const low = rest - x - left;
  const value = (turns + quarters) & 1 ? smallCos(x, low) : smallSin(x, low);
  return (turns + quarters) & 2 ? -value : value;
}

export function sin(x: number): number {
  const size = highWord(x) & 0x7fffffff;
  if (size > LARGEST_ANGLE) return ownSin(x);
  return size <= 0x3fe921fb ? smallSin(x, 0) : Math.sign(x) * turnedSin(Math.abs(x), 0);
}

export function cos(x: number): number {
  const size = highWord(x) & 0x7fffffff;
  if (size > LARGEST_ANGLE) return ownCos(x);
  return size <= 0x3fe921fb ? smallCos(x, 0) : turnedSin(Math.abs(x), 1);
}

/** The angle whose tangent is t, less t, with its sign changed. */
function atanRest(t: number): number {
  const z = t * t;
  const w = z * z;
  const oddTail = 6.661073137387531e-2 + w * (4.9768779946159324e-2 + w * 1.6285820115365782e-2);
  const odd = z * (0.3333333333333293 + w * (0.14285714272503466 + w * (9.090887133436507e-2 + w * oddTail)));
  const evenTail = -7.69187620504483e-2 + w * (-5.8335701337905735e-2 + w * -3.6531572744216916e-2);
  return t * (odd + w * (-0.19999999999876483 + w * (-0.11111110405462356 + w * evenTail)));
}

/** An angle, given in two parts, plus that whose tangent is t. */
const beyond = (high: number, low: number, t: number): number => high - (atanRest(t) - low - t);

function positiveAtan(x: number): number {
  if (x < 0.4375) return x - atanRest(x);
  if (x < 0.6875) return beyond(0.4636476090008061, 2.2698777452961687e-17, (2 * x - 1) / (2 + x));
  if (x < 1.1875) return beyond(Math.PI / 4, 3.061616997868383e-17, (x - 1) / (x + 1));
  if (x < 2.4375) return beyond(0.982793723247329, 1.3903311031230998e-17, (x - 1.5) / (1 + 1.5 * x));
  return beyond(Math.PI / 2, 6.123233995736766e-17, -1 / x);
}

export const atan = (x: number): number => Math.sign(x) * positiveAtan(Math.abs(x));

export function atan2(y: number, x: number): number {
  const slope = Math.abs(y / x);
  // On and beside the axes, the language fixes the result.
  if (!(slope > 0 && slope < 1e18)) return ownAtan2(y, x);
  const angle = positiveAtan(slope);
  return Math.sign(y) * (x > 0 ? angle : Math.PI - (angle - 1.2246467991473532e-16));
}
