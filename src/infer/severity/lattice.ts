// A posterior over a few unknowns, summed over the points of a lattice that matter.
import { sum } from "../../numerics/statistics.ts";

/** Points further than this below the best, in log-posterior, carry no weight and lead nowhere. */
const DEPTH = 5.5;
/** Light points are thinned, so that none weighs less than one part in this many. */
const PARTS = 400;

export interface Node<Fit> {
  place: number[];
  fit: Fit;
  /** These sum to 1. */
  weight: number;
}

type Point<Fit> = Omit<Node<Fit>, "weight">;

/** Systematic resampling along the first axis, which keeps that axis's distribution. The best point stays, and comes first. */
function thinned<Fit>(best: Point<Fit>, points: Point<Fit>[], heightOf: (fit: Fit) => number): Node<Fit>[] {
  const others = points.filter((point) => point !== best).sort((a, b) => a.place[0] - b.place[0]);
  const part = sum(points.map(({ fit }) => heightOf(fit))) / PARTS;
  const nodes = [{ ...best, weight: heightOf(best.fit) }];
  let carried = 0;
  for (const point of others) {
    const weight = part * Math.round((carried += heightOf(point.fit)) / part);
    if (weight > 0) nodes.push({ ...point, weight });
    carried -= weight;
  }
  const total = sum(nodes.map(({ weight }) => weight));
  return nodes.map((node) => ({ ...node, weight: node.weight / total }));
}

/**
 * Climbs to the best point and spreads from it, until all neighbours lie far below. Then it looks along the whole first
 * axis from there, at each place on the last, for another peak. `visit` is given a neighbour's fit to start from.
 */
export function exploreLattice<Fit extends { logPosterior: number }>(
  sizes: readonly number[],
  visit: (place: number[], near?: Fit) => Fit | null,
): Node<Fit>[] {
  const tried = new Set<number>();
  const found: Point<Fit>[] = [];
  const open: Point<Fit>[] = [];
  let best: Point<Fit> | undefined;
  const reach = (place: number[], near?: Fit): void => {
    const key = place.reduce((all, index, axis) => all * sizes[axis] + index, 0);
    if (place.some((index, axis) => index < 0 || index >= sizes[axis]) || tried.has(key)) return;
    tried.add(key);
    const fit = visit(place, near);
    if (!fit) return;
    const point = { place, fit };
    found.push(point);
    open.push(point);
    if (!best || fit.logPosterior > best.fit.logPosterior) best = point;
  };
  const depthOf = ({ logPosterior }: Fit): number => (best?.fit.logPosterior ?? 0) - logPosterior;
  for (let round = 0, climbed: Point<Fit> | undefined; round < 2; round++) {
    const centre = best?.place ?? sizes.map((size) => size >> 1);
    for (let kind = 0; kind < sizes[sizes.length - 1]; kind++)
      for (let index = 0; index < sizes[0]; index++) reach(centre.with(0, index).with(-1, kind), best?.fit);
    for (let next; (next = best === climbed ? open.pop() : (climbed = best));) {
      const { place, fit } = next;
      if (depthOf(fit) > DEPTH) continue;
      for (const [axis, index] of place.entries())
        for (const move of [-1, 1]) reach(place.with(axis, index + move), fit);
    }
  }
  const kept = found.filter(({ fit }) => depthOf(fit) <= DEPTH);
  return best ? thinned(best, kept, (fit) => Math.exp(-depthOf(fit))) : [];
}
