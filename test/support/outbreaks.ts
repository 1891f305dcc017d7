import type { Series } from "../../src/index.ts";

export const dailySeries = (values: number[], population: number, name?: string): Series => ({
  kind: "incidence",
  time: values.map((_, day) => day + 1),
  values,
  population,
  name,
});

export interface PlainSir {
  population: number;
  initialInfected: number;
  R0: number;
  infectiousPeriod: number;
}

/** The infections in each of `parts` parts of each day, by the midpoint method. `factor` multiplies transmission. */
export function plainInfections(
  { population, initialInfected, R0, infectiousPeriod }: PlainSir,
  days: number,
  parts = 1,
  factor: (time: number) => number = () => 1,
): number[] {
  const step = 1 / 200;
  const infections = Array<number>(days * parts).fill(0);
  let [S, I] = [population - initialInfected, initialInfected];
  for (let count = 0; count < days / step; count++) {
    const time = (count + 0.5) * step;
    const rate = (factor(time) * R0) / infectiousPeriod / population;
    const [halfS, halfI] = [S - (step / 2) * rate * S * I, I + (step / 2) * (rate * S - 1 / infectiousPeriod) * I];
    const infected = step * rate * halfS * halfI;
    [S, I] = [S - infected, I + infected - (step * halfI) / infectiousPeriod];
    infections[Math.floor(time * parts)] += infected;
  }
  return infections;
}
