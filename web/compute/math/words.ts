// The two 32-bit words of a number. Like WebAssembly, this supposes that the low one comes first.
const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

/** The sign, the exponent and the first 20 bits of the fraction. */
export function highWord(x: number): number {
  float[0] = x;
  return words[1];
}

export function withHighWord(x: number, high: number): number {
  float[0] = x;
  words[1] = high;
  return float[0];
}

/** The first 21 bits of a number, of which two multiply without rounding. */
export function head(x: number): number {
  float[0] = x;
  words[0] = 0;
  return float[0];
}

const POWERS = new Float64Array(2046);
for (let index = 0; index < POWERS.length; index++) POWERS[index] = withHighWord(0, (index + 1) << 20);

/** For whole powers from -1022 to 1023. */
export const twoTo = (power: number): number => POWERS[power + 1022];

/** With one rounding, also where the result is subnormal. */
export function timesTwoTo(x: number, power: number): number {
  if (power < -1021) return x * twoTo(power + 1000) * twoTo(-1000);
  return power > 1023 ? x * 2 * twoTo(power - 1) : x * twoTo(power);
}

/** ln 2 in two parts, of which the first multiplies by an exponent without rounding. */
export const LN2_HIGH = 6.9314718036912381649e-1;
export const LN2_LOW = 1.90821492927058770002e-10;
