// Functions that are mixtures of exponentials, discretised by the trapezoid rule in the logarithm of the rate, whose
// error falls as exp(−π² / spacing) (Beylkin and Monzón 2010). The endless slow and fast ends become two modes each.
import { complex } from "../complex.ts";
import { type Mode, realMode, type Resolution, type Spectrum } from "./spectrum.ts";

/** The rates that get modes of their own, as logarithms, and the spacing between them. */
function rateGrid({ accuracy, horizon }: Resolution): { spacing: number; slowest: number; fastest: number } {
  const reach = accuracy ** -0.25;
  return {
    spacing: Math.PI ** 2 / Math.log(5 / accuracy),
    slowest: Math.log(4 / reach / horizon),
    fastest: Math.log(2 * reach * Math.max(1, 100 / horizon)),
  };
}

/** The two [node, mass] pairs that have the first four moments of a measure: its Gauss rule. */
function gaussPair([mass, first, second, third]: number[]): [number, number][] {
  if (!(mass > 0 && first > 0)) return [];
  const mean = first / mass;
  const variance = second / mass - mean * mean;
  if (!(variance > 1e-9 * mean * mean)) return [[mean, mass]];
  const skew = (third / mass - 3 * mean * variance - mean ** 3) / variance;
  const above = (skew + Math.sqrt(skew * skew + 4 * variance)) / 2;
  const below = variance / above;
  return [
    [Math.max(mean - below, 1e-9 * mean), (mass * above) / (above + below)],
    [mean + above, (mass * below) / (above + below)],
  ];
}

/** age^(order − 1) / Γ(order), for an order in (0, 1]: the kernel of a fractional integral. */
export function powerLawSpectrum(order: number, resolution: Resolution): Spectrum {
  if (order === 1) return { modes: [realMode(0, 1)], error: 0 };
  const { spacing, slowest, fastest } = rateGrid(resolution);
  const density = (spacing * Math.sin(Math.PI * Math.min(order, 1 - order))) / Math.PI;
  const [first, last] = [Math.floor(slowest / spacing), Math.ceil(fastest / spacing)];
  // The moments of the nodes from `index` outwards are geometric series.
  const tail = (index: number, offset: number): number[] =>
    [0, 1, 2, 3].map(
      (k) => (density * Math.exp((k + offset) * index * spacing)) / -Math.expm1(-(k + offset) * spacing),
    );
  const modes = gaussPair(tail(first - 1, 1 - order)).map(([rate, weight]) => realMode(rate, weight));
  for (let index = first; index <= last; index++) {
    modes.push(realMode(Math.exp(index * spacing), density * Math.exp((1 - order) * index * spacing)));
  }
  for (const [time, mass] of gaussPair(tail(-last - 1, order))) modes.push(realMode(1 / time, mass / time));
  return { modes, error: resolution.accuracy };
}

/** E_order(−(age / scale)^order), for an order in (0, 1]. */
export function mittagLefflerSpectrum(scale: number, order: number, resolution: Resolution): Spectrum {
  if (order === 1) return { modes: [realMode(1 / scale, 1)], error: 0 };
  const { spacing, slowest, fastest } = rateGrid(resolution);
  const gap = Math.PI * (1 - order);
  const weightAt = (index: number): number =>
    (spacing * Math.sin(gap)) /
    (4 * Math.PI * (Math.sinh((order * (index + 0.5) * spacing) / 2) ** 2 + Math.sin(gap / 2) ** 2));
  const rateAt = (index: number): number => Math.exp((index + 0.5) * spacing) / scale;
  const [first, last] = [slowest, fastest].map((end) => Math.round((end + Math.log(scale)) / spacing));
  const tail = (from: number, direction: number): number[] => {
    const moments = [0, 0, 0, 0];
    for (let index = from; order * direction * index * spacing < 32; index += direction) {
      const node = rateAt(index) ** -direction;
      for (let k = 0, term = weightAt(index); k < 4; k++, term *= node) moments[k] += term;
    }
    return moments;
  };
  const modes: Mode[] = gaussPair(tail(first - 1, -1)).map(([rate, weight]) => realMode(rate, weight));
  for (let index = first; index <= last; index++) modes.push(realMode(rateAt(index), weightAt(index)));
  for (const [time, weight] of gaussPair(tail(last + 1, 1))) modes.push(realMode(1 / time, weight));
  // Near order 1 the mixture has a spike that the nodes miss. The residue at its pole is exactly what they lack.
  const angle = gap / order;
  if (angle < Math.PI / 2) {
    const weight = 2 / order / (1 + Math.exp((2 * Math.PI * angle) / spacing));
    modes.push({ rate: complex(Math.cos(angle) / scale, Math.sin(angle) / scale), weight: complex(weight) });
  }
  const total = modes.reduce((sum, { weight }) => sum + weight.re, 0);
  for (const { weight } of modes) weight.re /= total;
  return { modes, error: resolution.accuracy };
}
