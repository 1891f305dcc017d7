import type { Process } from "./process.ts";

/**
 * Makes a run give just so many reported events of some flows in a stretch of time. They are forced at uniform random
 * times, and the events that go unreported happen freely. The weight is the ratio of the run's true density to that of
 * this scheme, so its mean is the chance of that many reports, as in any importance sampling.
 */
export class Guide {
  readonly routes: readonly number[];
  /** The chance that an event is reported. */
  share = 1;
  /** The reports still to be forced. */
  left = 0;
  until = 0;
  length = 0;
  logWeight = 0;

  /** Nothing unless the flows have rates that stand still between events, which the weight integrates. */
  static of({ routes: all, wards, drifts }: Process, routes: readonly number[]): Guide | undefined {
    const weighted = wards.flatMap(({ weightings }) =>
      weightings.flatMap(({ terms }) => terms.map(({ route }) => route)),
    );
    const suits = (route: number, at: number): boolean =>
      all[route].rateAt !== undefined && !weighted.includes(route) && routes.indexOf(route) === at;
    return !drifts && routes.every(suits) ? new Guide(routes) : undefined;
  }

  private constructor(routes: readonly number[]) {
    this.routes = routes;
  }

  /** Prepares for one run. */
  begin(reports: number, share: number, from: number, until: number): void {
    this.left = reports;
    this.share = share;
    this.until = until;
    this.length = until - from;
    this.logWeight = 0;
  }

  /** When the next report is forced: the first of those left. `wait` is exponential, with mean 1. */
  nextDue(time: number, wait: number): number {
    const { left, until } = this;
    return left > 0 ? Math.min(until, until - (until - time) * Math.exp(-wait / left)) : Infinity;
  }

  /** Counts a forced event, at which the flows' rates add up to `rate`. */
  force(rate: number): void {
    this.logWeight += Math.log((this.share * rate * this.length) / this.left--);
  }
}
