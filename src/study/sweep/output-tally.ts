import type { Estimate } from "../../numerics/estimate.ts";
import { partialRankCorrelations } from "../../numerics/sensitivity/partial-rank.ts";
import { SobolSums } from "../../numerics/sensitivity/sobol.ts";
import { quantileOfSorted } from "../../numerics/statistics.ts";
import type { Design } from "./design.ts";
import type { OutputSummary, Sensitivity } from "./result.ts";
import type { Labels } from "./subject.ts";

/** An output whose range is under this share of its size is constant but for the solver's error. */
const SOLVER_NOISE = 1e-6;
const FEWEST_SPARE_RUNS = 3;

/** Values that are equal in truth differ by the solver's error, which ranks would magnify. This makes them equal. */
function withTiesRestored(values: number[], range: number): number[] {
  const tied = values.slice();
  let anchor = -Infinity;
  for (const index of [...values.keys()].sort((a, b) => values[a] - values[b])) {
    const slack = Math.min(10 * SOLVER_NOISE * Math.abs(values[index]), range / 1000);
    if (values[index] - anchor > slack) anchor = values[index];
    tied[index] = anchor;
  }
  return tied;
}

/** Gathers one output as the runs go by. It keeps sums, and the values of only those runs marked as sampled. */
export class OutputTally {
  readonly #design: Design;
  readonly #labels: Labels;
  readonly #output: string;
  readonly #sobol?: SobolSums;
  readonly #sample: { points: number[][]; values: number[] } = { points: [], values: [] };
  #block = { index: -1, values: [] as number[] };
  #count = 0;
  #sum = 0;
  #min = Infinity;
  #max = -Infinity;

  constructor(design: Design, labels: Labels, output: string) {
    [this.#design, this.#labels, this.#output] = [design, labels, output];
    if (design.kind === "sobol") this.#sobol = new SobolSums(design.names.length);
  }

  /** Takes the output at a point. `sampled` holds the point's factor values if it belongs to the sample. */
  add(point: number, value: number, sampled: number[] | undefined): void {
    this.#count++;
    this.#sum += value;
    this.#min = Math.min(this.#min, value);
    this.#max = Math.max(this.#max, value);
    if (sampled) {
      this.#sample.points.push(sampled);
      this.#sample.values.push(value);
    }
    if (!this.#sobol) return;
    const blockSize = this.#design.names.length + 2;
    const index = Math.floor(point / blockSize);
    if (index !== this.#block.index) this.#block = { index, values: [] };
    if (this.#block.values.push(value) === blockSize) this.#sobol.add(this.#block.values);
  }

  /** Nothing, if no sampled run gave a value. */
  summarise(): OutputSummary | undefined {
    const sorted = Float64Array.from(this.#sample.values).sort();
    if (sorted.length === 0) return undefined;
    const [lower, median, upper] = [0.025, 0.5, 0.975].map((probability) => quantileOfSorted(sorted, probability));
    const [count, min, max] = [this.#count, this.#min, this.#max];
    const varies = max - min > SOLVER_NOISE * Math.abs(max);
    const spread = { count, mean: this.#sum / count, min, max, sampled: sorted.length, median, lower, upper };
    return { labels: this.#labels, output: this.#output, ...spread, sensitivity: varies ? this.#sensitivity() : [] };
  }

  #sensitivity(): Sensitivity[] {
    const { names, kind } = this.#design;
    const { points, values } = this.#sample;
    if (values.length < names.length + FEWEST_SPARE_RUNS) return [];
    const columns = names.map((_, factor) => points.map((point) => point[factor]));
    const correlations = partialRankCorrelations(columns, withTiesRestored(values, this.#max - this.#min));
    const indices = this.#sobol?.indices();
    const asDesigned = (found: Estimate | null): Estimate | null =>
      found && kind === "grid" ? { ...found, lower: null, upper: null } : found;
    return names.map((factor, index) => ({
      factor,
      partialRank: asDesigned(correlations[index]),
      firstOrder: indices?.[index]?.firstOrder ?? null,
      total: indices?.[index]?.total ?? null,
    }));
  }
}
