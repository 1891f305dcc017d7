import { type Complex, complex, over, times } from "../complex.ts";

/** One term of a sum of exponentials: the real part of weight · exp(−rate · age). */
export interface Mode {
  rate: Complex;
  weight: Complex;
}

/**
 * A function of age as a sum of exponentials. Convolving with it takes one linear differential equation for each
 * mode and no history, so the cost of a solve grows only in proportion to its length (Lubich and Schädle 2002).
 */
export interface Spectrum {
  modes: Mode[];
  /** About how far the sum is from the function, as a share of the function's size. */
  error: number;
}

/** What a spectrum must resolve. */
export interface Resolution {
  accuracy: number;
  /** The greatest age that matters. */
  horizon: number;
}

export const realMode = (rate: number, weight: number): Mode => ({ rate: complex(rate), weight: complex(weight) });

/** The spectrum of minus the function's derivative: a density from a survival function. */
export function declineOf({ modes, error }: Spectrum): Spectrum {
  return { modes: modes.map(({ rate, weight }) => ({ rate, weight: times(rate, weight) })), error };
}

/** The spectrum of f(age / scale). */
export function stretch({ modes, error }: Spectrum, scale: number): Spectrum {
  return { modes: modes.map(({ rate, weight }) => ({ rate: over(rate, complex(scale)), weight })), error };
}

/** The spectrum of f(age + delay). */
export function advance({ modes, error }: Spectrum, delay: number): Spectrum {
  const decay = ({ re, im }: Complex): Complex =>
    complex(Math.exp(-re * delay) * Math.cos(im * delay), -Math.exp(-re * delay) * Math.sin(im * delay));
  return { modes: modes.map(({ rate, weight }) => ({ rate, weight: times(weight, decay(rate)) })), error };
}
