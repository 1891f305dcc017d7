// The exact likelihood of a small Markov chain, from the law of its whole state. It shares no code with the filter.
type State = number[];
export type Moves = (state: State, time: number) => [rate: number, change: number[]][];

export interface Reading {
  time: number;
  /** The chance of what was seen then. */
  chance?: (state: State) => number;
  /** The counters that then start again from 0. */
  reset?: number[];
}

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
export const poisson = (seen: number, mean: number) => (Math.exp(-mean) * mean ** seen) / factorial(seen);
export const binomial = (seen: number, count: number, share: number) =>
  seen > count
    ? 0
    : (factorial(count) / factorial(seen) / factorial(count - seen)) * share ** seen * (1 - share) ** (count - seen);

/** Rates are held at their values in the middle of each of `parts` in a unit of time. Gives the last law too. */
export function solveMaster(start: State, moves: Moves, readings: Reading[], parts = 2) {
  const [states, places] = [[] as State[], new Map<string, number>()];
  const placeOf = (state: State) => {
    if (!places.has(`${state}`)) places.set(`${state}`, states.push(state) - 1);
    return places.get(`${state}`)!;
  };
  const targets: number[][] = [];
  const add = (law: number[], place: number, mass: number) => (law[place] = (law[place] ?? 0) + mass);
  let [law, now, logLikelihood] = [[] as number[], 0, 0];
  law[placeOf(start)] = 1;
  for (const { time, chance = () => 1, reset = [] } of readings) {
    for (; now < time - 1e-9; now += 1 / parts) {
      const rates: number[][] = [];
      // The Taylor series of the exponential.
      let term = law;
      law = [...law];
      for (let order = 1; term.some((mass) => Math.abs(mass) > 1e-13); order++) {
        const next: number[] = [];
        term.forEach((mass, from) => {
          const own = rates[from] ? [] : moves(states[from], now + 0.5 / parts);
          rates[from] ??= own.map(([rate]) => rate);
          targets[from] ??= own.map(([rate, change]) =>
            rate > 0 ? placeOf(states[from].map((count, at) => count + (change[at] ?? 0))) : from,
          );
          rates[from].forEach((rate, move) => {
            add(next, targets[from][move], (mass * rate) / parts / order);
            add(next, from, -(mass * rate) / parts / order);
          });
        });
        (term = next).forEach((mass, place) => add(law, place, mass));
      }
      law = law.map((mass) => mass ?? 0);
    }
    const weighed: number[] = [];
    law.forEach((mass, place) => {
      const after = states[place].map((count, at) => (reset.includes(at) ? 0 : count));
      if (mass * chance(states[place]) > 0) add(weighed, placeOf(after), mass * chance(states[place]));
    });
    const total = weighed.reduce((sum, mass) => sum + mass);
    logLikelihood += Math.log(total);
    law = Array.from(states, (_, place) => (weighed[place] ?? 0) / total);
  }
  const meanOf = (valueOf: (state: State) => number) =>
    law.reduce((sum, mass, place) => sum + mass * valueOf(states[place]), 0);
  return { logLikelihood, meanOf };
}
