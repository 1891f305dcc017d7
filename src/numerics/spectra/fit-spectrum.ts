// Any falling function as a sum of exponentials, by least squares on a fixed set of rates: real ones spaced by a
// constant ratio, for a singular start and a long tail, and damped harmonics, for a steep fall. The set depends on
// the function only through a few rounded scales, so the weights are smooth in its parameters and one factorisation
// serves a whole fit.
import { type Complex, complex } from "../complex.ts";
import { findRoot } from "../roots.ts";
import { leastSquaresSolver } from "./householder.ts";
import { type Resolution, type Spectrum, stretch } from "./spectrum.ts";

const HARMONICS = [0, 4, 8, 12, 18, 28, 44, 70, 110, 170];
/** The harmonics' period, in medians. */
const PERIOD = 3.5;
/** The weight of age 0 in the fit, against any other age. */
const ENTRY_EMPHASIS = 30;
const MOST_KEPT = 60;

/** Ages are in medians, and each `…Octave` is a base-2 logarithm. */
interface Layout {
  harmonics: number;
  /** The first age fitted after 0. Less time than this is too little to matter. */
  youngOctave: number;
  fastOctave: number;
  slowOctave: number;
  oldOctave: number;
  digits: number;
}

interface Basis {
  rates: Complex[];
  ages: number[];
  emphasis: number[];
  /** Each term at each age, times the emphasis: one column for a real rate, and two for a complex one. */
  columns: Float64Array[];
  solve(target: Float64Array): Float64Array;
}

function buildBasis({ harmonics, youngOctave, fastOctave, slowOctave, oldOctave, digits }: Layout): Basis {
  const rates: Complex[] = [];
  const spacing = Math.min(1, 5.5 / digits);
  // An exponential tail is one sharp line among the slow rates, and takes closer spacing than a smooth mixture.
  for (let octave = slowOctave; octave <= fastOctave; octave += octave < 2 ? spacing / 2 : spacing) {
    rates.push(complex(2 ** octave));
  }
  // Where the start is singular, this mode takes all that ends before the first age fitted.
  if (youngOctave > -fastOctave) rates.push(complex(2 ** (fastOctave + 4)));
  for (let k = 1; k <= harmonics; k++)
    rates.push(complex(((digits + 1) * Math.LN10) / PERIOD, (2 * Math.PI * k) / PERIOD));
  const ages = [0];
  const step = PERIOD / (3.5 * harmonics);
  for (let age = 2 ** youngOctave; age < 2 ** oldOctave;) {
    ages.push(age);
    age += Math.min(0.12 * spacing * age, age < 1.6 * PERIOD ? step : Infinity);
  }
  const emphasis = ages.map((age) => (age === 0 ? ENTRY_EMPHASIS : 1));
  const column = (term: (age: number) => number): Float64Array =>
    Float64Array.from(ages, (age, row) => emphasis[row] * term(age));
  const columns = rates.flatMap(({ re, im }) => {
    const cosine = column((age) => Math.exp(-re * age) * Math.cos(im * age));
    return im === 0 ? [cosine] : [cosine, column((age) => Math.exp(-re * age) * Math.sin(im * age))];
  });
  // A small penalty on the weights keeps them from cancelling each other's digits away.
  const penalised = columns.map((values, index) => {
    const tall = new Float64Array(ages.length + columns.length);
    tall.set(values);
    tall[ages.length + index] = 10 ** (-digits - 3);
    return tall;
  });
  return { rates, ages, emphasis, columns, solve: leastSquaresSolver(penalised) };
}

const bases = new Map<string, Basis>();

function fitOnLayout(share: (age: number) => number, layout: Layout, size: number): Spectrum {
  const key = Object.values(layout).join();
  if (!bases.has(key) && bases.size >= MOST_KEPT) bases.clear();
  const basis = bases.get(key) ?? buildBasis(layout);
  bases.set(key, basis);
  const { rates, ages, emphasis, columns } = basis;
  const residual = new Float64Array(ages.length + columns.length);
  ages.forEach((age, row) => (residual[row] = emphasis[row] * share(age)));
  const weights = basis.solve(residual);
  columns.forEach((column, index) => {
    for (let row = 0; row < column.length; row++) residual[row] -= weights[index] * column[row];
  });
  // The sum is made exact at age 0, so that nobody is lost on entry.
  const factor = size / (1 - residual[0] / emphasis[0]);
  let next = 0;
  return {
    modes: rates.map((rate) => ({
      rate,
      weight: complex(factor * weights[next++], rate.im === 0 ? 0 : factor * weights[next++]),
    })),
    error: residual.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0),
  };
}

/** Fits a function that falls from a positive value at age 0. The result's `error` says how well. */
export function fitSpectrum(falling: (age: number) => number, { accuracy, horizon }: Resolution): Spectrum {
  const size = falling(0);
  /** The base-2 logarithm of the age at which this share is left. */
  const octaveAt = (share: number): number => {
    const excess = (octave: number): number => falling(2 ** octave) / size - share;
    return excess(-60) <= 0 ? -60 : excess(60) >= 0 ? 60 : findRoot(excess, -60, 60, 0.01);
  };
  const [onset, early, median, late, bulk, tail] = [1 - accuracy, 0.8, 0.5, 0.2, 0.1, accuracy / 100].map(octaveAt);
  const unit = Math.round(2 * median) / 2;
  const young = Math.log2(0.01 * Math.sqrt(accuracy) * Math.min(1, horizon / 100, 2 ** bulk));
  const fast = Math.ceil((Math.max(-Math.max(onset, young), 3 - unit) + unit) / 2) * 2 + 1;
  const endless = tail > Math.log2(horizon) + 5;
  const last = Math.ceil((endless ? Math.log2(horizon) : tail) - unit);
  const scales = {
    youngOctave: onset < young ? 1 - fast : -4 - fast,
    fastOctave: Math.max(fast, 3 - last),
    slowOctave: endless ? -last - 4 : 1 - last,
    oldOctave: endless ? last + 0.5 : last + 3,
    digits: Math.ceil(-Math.log10(accuracy) - 0.01),
  };
  const share = (age: number): number => falling(age * 2 ** unit) / size;
  const needed = (scales.digits * 0.9) / (late - early) - 2.5;
  const first = HARMONICS.findLastIndex((harmonics) => harmonics <= Math.max(0, needed));
  let best: Spectrum = { modes: [], error: Infinity };
  for (const harmonics of HARMONICS.slice(first, first + 5)) {
    const spectrum = fitOnLayout(share, { ...scales, harmonics }, size);
    const gain = best.error / spectrum.error;
    if (gain > 1) best = spectrum;
    if (best.error <= accuracy || (gain < 1.3 && best.error < 30 * accuracy)) break;
  }
  return stretch(best, 2 ** unit);
}
