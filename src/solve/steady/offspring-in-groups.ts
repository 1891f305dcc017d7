// The next generation of a model with groups, as a product and never as a matrix, which would have an entry for every
// pair of groups. The model's own formulas say who infects whom.
import { leadingEigenvalue, type Multiply } from "../../numerics/leading-eigenvalue.ts";
import { groupsOf } from "./disease-free.ts";
import type { Linearization } from "./next-generation.ts";
import type { Rates } from "./rates.ts";

/** The most times that one case is followed from a compartment to the next. */
const MOST_MOVES = 20_000;

/** Returns a function that gives the new cases in each infected compartment, from values of the variables. */
function infecting(rates: Rates, { variables, point, nudge, hazards }: Linearization): Multiply {
  const { infected, transmits } = groupsOf(rates.model);
  const rows = new Map(infected.map((compartment, row) => [compartment, row]));
  rates.variables.set(point);
  rates.evaluate();
  const ways = rates.open.flows.flatMap(({ to }, flow) =>
    (transmits[flow] ? to : []).flatMap(({ compartment, share }) => {
      const row = rows.get(compartment);
      return row === undefined ? [] : { flow, row, share: rates.valueOf(share), base: rates.out[flow] };
    }),
  );
  const cases = (values: Float64Array, lift: number, out: Float64Array): void => {
    variables.forEach(({ index }, source) => (rates.variables[index] = nudge * (values[source] + lift)));
    rates.evaluate();
    out.fill(0);
    for (const { flow, row, share, base } of ways) out[row] += (share * (rates.out[flow] - base)) / nudge;
  };
  const ofOnes = new Float64Array(hazards.length);
  cases(new Float64Array(variables.length), 1, ofOnes);
  // A formula need not hold for a negative count, so all are lifted above zero, and the lift's cases taken off again.
  return (values, out) => {
    const lift = -values.reduce((least, value) => Math.min(least, value), 0);
    cases(values, lift, out);
    for (let row = 0; row < out.length; row++) out[row] -= lift * ofOnes[row];
  };
}

/** `responses` are those of the variables to an inflow, at some discount. Infinity where the sums diverge. */
export function offspringInGroups(rates: Rates, linearization: Linearization, responses: readonly number[]): number {
  const { variables, links, hazards, entries, error } = linearization;
  const infect = infecting(rates, linearization);
  const [arrivals, cases, ...moving] = Array.from({ length: 4 }, () => new Float64Array(hazards.length));
  const values = new Float64Array(variables.length);
  const multiply: Multiply = (vector, out) => {
    arrivals.fill(0);
    entries.forEach((row, entry) => (arrivals[row] = vector[entry]));
    moving[0].set(arrivals);
    for (let move = 0, size = 1; size > 1e-18; move++) {
      const [from, to] = [moving[move % 2], moving[1 - (move % 2)].fill(0)];
      for (const { row, column, source, slope } of links) to[row] += slope * responses[source] * from[column];
      size = 0;
      for (let row = 0; row < to.length; row++) {
        arrivals[row] += to[row];
        size += Math.abs(to[row]);
      }
      if (move > MOST_MOVES || !(size < 1e100)) return void out.fill(Infinity);
    }
    variables.forEach(({ column }, source) => (values[source] = responses[source] * arrivals[column]));
    infect(values, cases);
    entries.forEach((row, entry) => (out[entry] = cases[row]));
  };
  linearization.spread ??= new Float64Array(entries.length).fill(1);
  const offspring = leadingEigenvalue(multiply, linearization.spread, error);
  rates.variables.set(linearization.point);
  return offspring;
}
