export interface Complex {
  re: number;
  im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
/** offset + factor · z. */
export const affine = (z: Complex, factor: number, offset = 0): Complex =>
  complex(offset + factor * z.re, factor * z.im);

export function over(a: Complex, b: Complex): Complex {
  if (b.im === 0) return complex(a.re / b.re, a.im && a.im / b.re);
  const square = b.re * b.re + b.im * b.im;
  return complex((a.re * b.re + a.im * b.im) / square, (a.im * b.re - a.re * b.im) / square);
}

/** The principal value of z to a real power. */
export function power(z: Complex, exponent: number): Complex {
  if (z.im === 0 && z.re >= 0) return complex(z.re ** exponent);
  const [size, angle] = [Math.hypot(z.re, z.im) ** exponent, Math.atan2(z.im, z.re) * exponent];
  return complex(size * Math.cos(angle), size * Math.sin(angle));
}

/** exp(z) − 1, with all its digits near 0. */
export function expm1(z: Complex): Complex {
  if (z.im === 0) return complex(Math.expm1(z.re));
  return complex(Math.expm1(z.re) * Math.cos(z.im) - 2 * Math.sin(z.im / 2) ** 2, Math.exp(z.re) * Math.sin(z.im));
}

/** log(1 + z), with all its digits near 0. */
export function log1p(z: Complex): Complex {
  return complex(Math.log1p(z.re * (2 + z.re) + z.im * z.im) / 2, Math.atan2(z.im, 1 + z.re));
}
