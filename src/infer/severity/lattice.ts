// A posterior over a few unknowns, summed over the points of a lattice that matter.

/** Points further than this below the best, in log-posterior, carry no weight and lead nowhere. */
const DEPTH = 6;

export interface Node<Fit> {
  place: number[];
  fit: Fit;
  /** These sum to 1. */
  weight: number;
}

/**
 * Spreads from the best point found to its neighbours, until all that are left lie far below it. Then it looks along the
 * whole first axis from there, for another peak. `visit` is given a neighbour's fit to start from. Best first.
 */
export function exploreLattice<Fit extends { logPosterior: number }>(
  sizes: readonly number[],
  visit: (place: number[], near?: Fit) => Fit | null,
): Node<Fit>[] {
  const tried = new Set<string>();
  const found: Omit<Node<Fit>, "weight">[] = [];
  const open: typeof found = [];
  let best: (typeof found)[number] | undefined;
  const reach = (place: number[], near?: Fit): void => {
    if (place.some((index, axis) => index < 0 || index >= sizes[axis]) || tried.has(place.join())) return;
    tried.add(place.join());
    const fit = visit(place, near);
    if (!fit) return;
    found.push({ place, fit });
    open.push({ place, fit });
    if (!best || fit.logPosterior > best.fit.logPosterior) best = { place, fit };
  };
  const depthOf = ({ logPosterior }: Fit): number => (best?.fit.logPosterior ?? 0) - logPosterior;
  for (let round = 0; round < 3; round++) {
    const centre = best?.place ?? sizes.map((size) => size >> 1);
    for (let index = round; index < sizes[0]; index += 3) reach(centre.with(0, index), best?.fit);
    while (open.length > 0) {
      const highest = open.reduce((top, { fit }, i) => (fit.logPosterior > open[top].fit.logPosterior ? i : top), 0);
      const [{ place, fit }] = open.splice(highest, 1);
      if (depthOf(fit) > DEPTH) open.length = 0;
      else place.forEach((index, axis) => [-1, 1].forEach((move) => reach(place.with(axis, index + move), fit)));
    }
  }
  const kept = found.filter(({ fit }) => depthOf(fit) <= DEPTH).sort((a, b) => depthOf(a.fit) - depthOf(b.fit));
  const total = kept.reduce((sum, { fit }) => sum + Math.exp(-depthOf(fit)), 0);
  return kept.map((node) => ({ ...node, weight: Math.exp(-depthOf(node.fit)) / total }));
}
