// Two slow and obvious versions of the chain, which share no code with the product's.
export interface Chances {
  transmission: number;
  recovery: number;
  waning: number;
}
export type Edge = [source: number, target: number, weight?: number];
/** The edges along which step 1, 2, … infects. */
export type EdgesAt = (step: number) => Edge[];

function chancesOfMoving(states: number[], edges: Edge[], { transmission, recovery, waning }: Chances): number[] {
  const escape = states.map(() => 1);
  for (const [a, b, weight = 1] of edges) {
    if (states[a] === 1) escape[b] *= (1 - transmission) ** weight;
    if (states[b] === 1) escape[a] *= (1 - transmission) ** weight;
  }
  return states.map((state, node) => [1 - escape[node], recovery, waning][state]);
}

/** One coin for each node in each step. Returns the states at every step. */
export function plainRun(first: number[], edges: Edge[], chances: Chances, steps: number, random: () => number) {
  const history = [first];
  for (let step = 0; step < steps; step++) {
    const moving = chancesOfMoving(history[step], edges, chances);
    history.push(history[step].map((state, node) => (random() < moving[node] ? (state + 1) % 3 : state)));
  }
  return history;
}

/** The exact probability of each of the 3^n states after some steps, keyed by the states written as digits. */
export function exactLaw(first: number[], edgesAt: EdgesAt, chances: Chances, steps: number): Map<string, number> {
  let law = new Map([[first.join(""), 1]]);
  for (let step = 1; step <= steps; step++) {
    const next = new Map<string, number>();
    for (const [key, probability] of law) {
      const states = [...key].map(Number);
      let outcomes: [string, number][] = [["", probability]];
      chancesOfMoving(states, edgesAt(step), chances).forEach((chance, node) => {
        outcomes = outcomes
          .flatMap(([start, share]): [string, number][] => [
            [start + states[node], share * (1 - chance)],
            [start + ((states[node] + 1) % 3), share * chance],
          ])
          .filter(([, share]) => share > 0);
      });
      for (const [outcome, share] of outcomes) next.set(outcome, (next.get(outcome) ?? 0) + share);
    }
    law = next;
  }
  return law;
}

/**
 * The exact law at step 0, by listing every state: independent first cases given at least one, and `count` immune
 * nodes, which are the named ones and any of the others alike.
 */
export function plainStarts(nodes: number, fraction: number, named: number[], count: number): Map<string, number> {
  const tally = (key: string, state: string) => key.split(state).length - 1;
  const keys = Array.from({ length: 3 ** nodes }, (_, index) => index.toString(3).padStart(nodes, "0")).filter(
    (key) =>
      key.includes("1") &&
      named.every((node) => key[node] === "2") &&
      tally(key, "2") === Math.min(Math.max(count, named.length), nodes - tally(key, "1")),
  );
  const casesOf = (key: string) => key.replaceAll("2", "0");
  const ways = new Map<string, number>();
  for (const key of keys) ways.set(casesOf(key), (ways.get(casesOf(key)) ?? 0) + 1);
  const weights = keys.map((key) => (fraction / (1 - fraction)) ** tally(key, "1") / ways.get(casesOf(key))!);
  const total = weights.reduce((sum, weight) => sum + weight);
  return new Map(keys.map((key, index) => [key, weights[index] / total]));
}

/** Pearson's χ² of sampled states against a law, as a z-score. Infinite if an impossible state was seen. */
export function misfit(law: Map<string, number>, runs: number, sample: (run: number) => Iterable<number>): number {
  const seen = new Map<string, number>();
  for (let run = 0; run < runs; run++) {
    const key = [...sample(run)].join("");
    if (!law.has(key)) return Infinity;
    seen.set(key, (seen.get(key) ?? 0) + 1);
  }
  const cells = [{ expected: 0, observed: 0 }];
  for (const [key, probability] of [...law].sort((a, b) => a[1] - b[1])) {
    if (cells.at(-1)!.expected >= 10) cells.push({ expected: 0, observed: 0 });
    cells.at(-1)!.expected += probability * runs;
    cells.at(-1)!.observed += seen.get(key) ?? 0;
  }
  const chiSquare = cells.reduce((sum, { expected, observed }) => sum + (observed - expected) ** 2 / expected, 0);
  return (chiSquare - (cells.length - 1)) / Math.sqrt(2 * (cells.length - 1));
}

/** A grid's edges, by testing every pair of nodes against the definition. */
export function plainGrid(side: number, shape: string, reach: number, wrap: boolean): Edge[] {
  const gap = (a: number, b: number) => (wrap ? Math.min(Math.abs(a - b), side - Math.abs(a - b)) : Math.abs(a - b));
  const edges: Edge[] = [];
  for (let a = 0; a < side * side; a++) {
    for (let b = a + 1; b < side * side; b++) {
      const [dx, dy] = [gap(a % side, b % side), gap(Math.floor(a / side), Math.floor(b / side))];
      const distance = shape === "square" ? Math.max(dx, dy) : shape === "axial" && dx * dy > 0 ? Infinity : dx + dy;
      if (distance <= reach) edges.push([a, b]);
    }
  }
  return edges;
}
