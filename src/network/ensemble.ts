import { quantileOfSorted } from "../numerics/statistics.ts";

/** Bands come from the first runs only, so that memory does not grow with their number. */
const MOST_BAND_RUNS = 1000;
const MOST_BAND_VALUES = 1e7;
const BAND = [0.025, 0.975];

/** One value for each step, from step 0. */
export interface ByState<Value = number> {
  S: Value[];
  I: Value[];
  R: Value[];
}

export interface EnsembleSummary {
  /** The greatest number infected at once, and the step at which that came: means over runs. */
  peak: number;
  peakTime: number;
  /** New infections in a run, first cases not counted: the mean. */
  infections: number;
  /** The share of runs with nobody infected at the end. */
  extinctShare: number;
}

export interface EnsembleResult {
  mean: ByState & { newInfections: number[] };
  /** Null throughout when there is one run. */
  sd: ByState<number | null>;
  /** The range of the middle 95% of the first `runs` runs. */
  band: { runs: number; lower: ByState; upper: ByState };
  summary: EnsembleSummary;
}

/** One count's mean, spread and band at each step, updated run by run (Welford's method). */
class RunningCount {
  readonly means: Float64Array;
  private readonly squares: Float64Array;
  private readonly kept: Int32Array;
  private readonly bandRuns: number;
  private runs = 0;

  constructor(points: number, bandRuns: number) {
    this.means = new Float64Array(points);
    this.squares = new Float64Array(points);
    this.kept = new Int32Array(points * bandRuns);
    this.bandRuns = bandRuns;
  }

  add(counts: Int32Array): void {
    const { means, squares, kept, bandRuns } = this;
    const run = this.runs++;
    for (let step = 0; step < counts.length; step++) {
      const gap = counts[step] - means[step];
      means[step] += gap / (run + 1);
      squares[step] += gap * (counts[step] - means[step]);
      if (run < bandRuns) kept[step * bandRuns + run] = counts[step];
    }
  }

  spreads(): (number | null)[] {
    return Array.from(this.squares, (square) => (this.runs > 1 ? Math.sqrt(square / (this.runs - 1)) : null));
  }

  band(): number[][] {
    const { kept, bandRuns } = this;
    const sorted = Array.from(this.means, (_, step) => kept.subarray(step * bandRuns, (step + 1) * bandRuns).sort());
    return BAND.map((probability) => sorted.map((counts) => quantileOfSorted(counts, probability)));
  }
}

export interface RunCounts {
  S: Int32Array;
  I: Int32Array;
  R: Int32Array;
  newInfections: Int32Array;
}

/** Gathers the counts of many runs. */
export class Ensemble {
  private readonly counts: Record<keyof RunCounts, RunningCount>;
  private readonly runs: number;
  private readonly bandRuns: number;
  private readonly totals = { peak: 0, peakTime: 0, extinct: 0 };

  constructor(steps: number, runs: number) {
    this.runs = runs;
    this.bandRuns = Math.min(runs, MOST_BAND_RUNS, Math.floor(MOST_BAND_VALUES / steps));
    const count = (bandRuns = this.bandRuns): RunningCount => new RunningCount(steps + 1, bandRuns);
    this.counts = { S: count(), I: count(), R: count(), newInfections: count(0) };
  }

  add({ S, I, R, newInfections }: RunCounts): void {
    this.counts.S.add(S);
    this.counts.I.add(I);
    this.counts.R.add(R);
    this.counts.newInfections.add(newInfections);
    let peakTime = 0;
    for (let step = 1; step < I.length; step++) if (I[step] > I[peakTime]) peakTime = step;
    this.totals.peak += I[peakTime];
    this.totals.peakTime += peakTime;
    if (I[I.length - 1] === 0) this.totals.extinct++;
  }

  finish(): EnsembleResult {
    const { S, I, R, newInfections } = this.counts;
    const { runs, totals } = this;
    const bands = [S.band(), I.band(), R.band()];
    const edge = (side: number): ByState => ({ S: bands[0][side], I: bands[1][side], R: bands[2][side] });
    return {
      mean: { S: [...S.means], I: [...I.means], R: [...R.means], newInfections: [...newInfections.means] },
      sd: { S: S.spreads(), I: I.spreads(), R: R.spreads() },
      band: { runs: this.bandRuns, lower: edge(0), upper: edge(1) },
      summary: {
        peak: totals.peak / runs,
        peakTime: totals.peakTime / runs,
        infections: newInfections.means.reduce((total, value) => total + value),
        extinctShare: totals.extinct / runs,
      },
    };
  }
}
