// Laplace transforms of the functions of age in a model. They turn each convolution into a product.
import { lawNamed } from "../../model/laws/law-table.ts";
import { affine, type Complex, complex, over, times } from "../../numerics/complex.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { profileOf, stayOf, type ValuedLaw } from "../age-functions.ts";

const YOUNGEST_OCTAVE = -44;
const OLDEST_OCTAVE = 50;

/** A function of age, with the ages at which it jumps and its integral over a very young range. */
interface AgeFunction {
  at(age: number): number;
  edges: number[];
  upTo(age: number): number;
}

function survivalFunction(law: ValuedLaw): AgeFunction {
  const { survival, points } = stayOf(law);
  return { at: survival, edges: points.map(({ duration }) => duration), upTo: (age) => age };
}

function profileFunction(law: ValuedLaw): AgeFunction {
  const { density, edges, cumulative } = profileOf(law);
  return { at: density, edges, upTo: cumulative };
}

/** Integrates octave by octave, so that neither a singular start nor a long tail is missed. */
function numericalTransform({ at, edges, upTo }: AgeFunction, s: Complex): Complex {
  const damped = (age: number): number => {
    const value = at(age);
    return value && Math.exp(Math.log(value) - s.re * age);
  };
  const total = complex(upTo(2 ** YOUNGEST_OCTAVE));
  let [size, previous, latest] = [total.re, 0, 0];
  for (let octave = YOUNGEST_OCTAVE; octave < OLDEST_OCTAVE; octave++) {
    const [low, high] = [2 ** octave, 2 ** (octave + 1)];
    if (!(damped(high) < 1e200)) return complex(Infinity);
    const cuts = [low, ...edges.filter((edge) => edge > low && edge < high).sort((a, b) => a - b), high];
    const part = (f: (age: number) => number): number =>
      cuts.slice(1).reduce((sum, cut, index) => sum + integrate(f, cuts[index], cut, 1e-9), 0);
    [previous, latest] = [latest, part(damped)];
    size += latest;
    if (latest < 1e-14 * size && edges.every((edge) => edge < high)) return total;
    total.re += s.im === 0 ? latest : part((age) => damped(age) * Math.cos(s.im * age));
    if (s.im !== 0) total.im -= part((age) => damped(age) * Math.sin(s.im * age));
  }
  // What is left is a power-law tail, whose octaves form a geometric series.
  return latest < 0.999 * previous
    ? affine(total, 1, (latest * latest) / (previous - latest))
    : complex(size && Infinity);
}

/** The transform of the chance of still being in a compartment. Without a law that chance is 1. */
export function survivalTransform(stay: ValuedLaw | undefined, s: Complex): Complex {
  if (!stay) return s.im === 0 && s.re <= 0 ? complex(Infinity) : over(complex(1), s);
  const law = lawNamed(stay.name);
  if (law.transform) return law.transform(stay.values, s);
  if (s.re === 0 && s.im === 0 && "distribution" in law) return complex(law.distribution(stay.values).mean);
  return numericalTransform(survivalFunction(stay), s);
}

/** The transform of a law's density, given that of its survival function. */
export function densityTransform(survival: Complex, s: Complex): Complex {
  return s.re === 0 && s.im === 0 ? complex(1) : affine(times(s, survival), -1, 1);
}

/** The transform of a profile times the chance of still being there. */
export function weightedTransform(stay: ValuedLaw | undefined, profile: ValuedLaw, s: Complex): Complex {
  if (stay?.name === "exponential") return weightedTransform(undefined, profile, affine(s, 1, 1 / stay.values[0]));
  const { form } = lawNamed(profile.name);
  if (!stay && form === "profile") return survivalTransform(profile, s);
  if (!stay && form !== "points") return densityTransform(survivalTransform(profile, s), s);
  const weight = profileFunction(profile);
  if (!stay) return numericalTransform(weight, s);
  const { at, edges } = survivalFunction(stay);
  return numericalTransform(
    {
      at: (age) => weight.at(age) * at(age),
      edges: [...weight.edges, ...edges],
      upTo: (age) => weight.upTo(age) * at(age),
    },
    s,
  );
}
