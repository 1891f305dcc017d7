// Laws and profiles with values for their arguments, as plain functions of age.
import { lawNamed } from "../model/laws/law-table.ts";
import { gamma } from "../numerics/gamma.ts";
import type { Random } from "../numerics/random.ts";

export interface ValuedLaw {
  name: string;
  values: readonly number[];
}

export interface Stay {
  /** The chance of staying longer than an age. */
  survival(age: number): number;
  sample(random: Random): number;
  /** The lengths of stay that have a probability of their own, if that is the kind of law. */
  points: { duration: number; probability: number }[];
}

export interface Profile {
  density(age: number): number;
  /** The density's integral from age 0. */
  cumulative(age: number): number;
  /** The ages at which the density jumps. */
  edges: number[];
}

/** For any law that is a distribution: not Padé's, nor the sigmoid. */
export function stayOf({ name, values }: ValuedLaw): Stay {
  const law = lawNamed(name);
  if ("distribution" in law) return { ...law.distribution(values), points: [] };
  const points = "points" in law ? law.points(values).filter(({ probability }) => probability > 0) : [];
  return {
    points,
    survival: (age) => points.reduce((sum, { duration, probability }) => (age < duration ? sum + probability : sum), 0),
    sample(random) {
      let row = 0;
      for (
        let left = points.length > 1 ? random() : 0;
        row < points.length - 1 && (left -= points[row].probability) >= 0;
      )
        row++;
      return points[row].duration;
    },
  };
}

/** A table is read as a histogram: each row's probability is spread evenly back to the row before. */
export function profileOf({ name, values }: ValuedLaw): Profile {
  const law = lawNamed(name);
  if ("distribution" in law) return { ...law.distribution(values), edges: [] };
  if (!("points" in law)) {
    const [order] = values;
    const scale = 1 / gamma(order);
    return {
      density: (age) => scale * age ** (order - 1),
      cumulative: (age) => (scale * age ** order) / order,
      edges: [],
    };
  }
  const bins = law.points(values).map(({ duration: end, probability }, row) => {
    const start = row === 0 ? 0 : values[row - 1];
    return { start, end, height: probability / (end - start) };
  });
  return {
    density: (age) => bins.find(({ end }) => age < end)?.height ?? 0,
    cumulative: (age) =>
      bins.reduce((sum, { start, end, height }) => sum + height * Math.max(0, Math.min(age, end) - start), 0),
    edges: bins.map(({ end }) => end),
  };
}
