// The functions of age that memory models convolve with, as sums of exponentials.
import { lawNamed } from "../model/laws/law-table.ts";
import { gaussLegendre } from "../numerics/quadrature.ts";
import { fitSpectrum } from "../numerics/spectra/fit-spectrum.ts";
import { declineOf, type Resolution, type Spectrum } from "../numerics/spectra/spectrum.ts";
import { profileOf, type Stay, stayOf, type ValuedLaw } from "./age-functions.ts";

const MOST_KEPT = 64;
const kept = new Map<string, Spectrum>();

/** A law's survival function, or a profile itself. */
function ownSpectrum(law: ValuedLaw, resolution: Resolution): Spectrum {
  const entry = lawNamed(law.name);
  const known = "spectrum" in entry ? entry.spectrum?.(law.values, resolution) : undefined;
  return known ?? fitSpectrum(stayOf(law).survival, resolution);
}

const PANELS_PER_OCTAVE = 8;
const OCTAVES = 56;

/**
 * The integral of profile × survival over the ages from `age` to `end`. It is finite even where the profile is not, and
 * it falls, so it can be fitted like a survival function.
 */
function remainingWeight(profile: ValuedLaw, stay: Stay, end: number): (age: number) => number {
  const { density, cumulative } = profileOf(profile);
  const { nodes, weights } = gaussLegendre(6, 0, 1);
  const between = (low: number, high: number): number => {
    let sum = 0;
    for (let i = 0; i < nodes.length; i++) {
      const age = low + (high - low) * nodes[i];
      sum += weights[i] * density(age) * stay.survival(age);
    }
    return sum * (high - low);
  };
  const edges = Array.from(
    { length: OCTAVES * PANELS_PER_OCTAVE + 1 },
    (_, panel) => end * 2 ** (-panel / PANELS_PER_OCTAVE),
  );
  const tails = [0];
  for (let panel = 1; panel < edges.length; panel++)
    tails.push(tails[panel - 1] + between(edges[panel], edges[panel - 1]));
  const last = edges.length - 1;
  return (age) => {
    if (age >= end) return 0;
    if (age <= edges[last])
      return tails[last] + (cumulative(edges[last]) - cumulative(age)) * stay.survival(edges[last]);
    const panel = Math.floor(Math.log2(end / age) * PANELS_PER_OCTAVE);
    return tails[panel] + between(age, edges[panel]);
  };
}

function buildSpectrum(
  survival: ValuedLaw | undefined,
  profile: ValuedLaw | undefined,
  resolution: Resolution,
): Spectrum {
  if (survival && profile) {
    // Far enough out that the cut lies beyond every age that the fit looks at.
    const falling = remainingWeight(profile, stayOf(survival), 4096 * resolution.horizon);
    return declineOf(fitSpectrum(falling, resolution));
  }
  const law = (survival ?? profile) as ValuedLaw;
  const spectrum = ownSpectrum(law, resolution);
  return profile && lawNamed(law.name).form !== "profile" ? declineOf(spectrum) : spectrum;
}

/** A law's survival function, a profile, or their product. A fit asks for the same ones often, so recent ones are kept. */
export function kernelSpectrum(
  survival: ValuedLaw | undefined,
  profile: ValuedLaw | undefined,
  resolution: Resolution,
): Spectrum {
  const key = [
    survival?.name,
    survival?.values,
    profile?.name,
    profile?.values,
    resolution.accuracy,
    resolution.horizon,
  ].join(" ");
  let spectrum = kept.get(key);
  if (!spectrum) {
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, (spectrum = buildSpectrum(survival, profile, resolution)));
  }
  return spectrum;
}
