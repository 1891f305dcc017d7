// The latest counts, of which only a share has been reported yet. Without it, they would read as a fall in Rt.
import { KNOWN, type Tape } from "../numerics/gaussian/tape.ts";

/** What the delays say of a series' last rows. */
export interface Unfinished {
  /** The series' row that the first share belongs to. */
  from: number;
  /** What each count is expected to be by now, as a share of its eventual value. */
  shares: number[];
  /** The sd of each share's logarithm, and the correlation between the errors of neighbours. */
  sds: number[];
  correlation: number;
}

/** A count with less than this share in may be 0 for no other reason. */
export const NEARLY_WHOLE = 0.9;

export const isAwaited = (unfinished: Unfinished | undefined, row: number): boolean =>
  (unfinished?.shares[row - unfinished.from] ?? 1) < NEARLY_WHOLE;

/** The shares on a tape. Their errors, in standard deviations, are a first-order autoregression. */
export class SharesReported {
  private readonly tape: Tape;
  private readonly unfinished: Unfinished;
  private readonly errors: Float64Array;
  private readonly entries: Int32Array;
  private written = 0;

  /** There is one of `errors` for each share, and their `entries` are filled in. */
  constructor(tape: Tape, unfinished: Unfinished, errors: Float64Array, entries: Int32Array) {
    [this.tape, this.unfinished, this.errors, this.entries] = [tape, unfinished, errors, entries];
  }

  /** Writes the errors up to that of a row of the series. No entry of the tape may be open. */
  reach(row: number): void {
    const { tape, errors, entries, unfinished } = this;
    for (; this.written <= row - unfinished.from; this.written++) {
      const [at, kept] = [this.written, this.written > 0 ? unfinished.correlation : 0];
      tape.add(entries[at - 1] ?? KNOWN, kept);
      entries[at] = tape.variable(kept * (errors[at - 1] ?? 0) - errors[at], 1 - kept ** 2);
    }
  }

  /** A row's share. The change in its logarithm is added to the tape's open entry. */
  of(row: number): number {
    const { from, shares, sds } = this.unfinished;
    const at = row - from;
    if (at < 0) return 1;
    this.tape.add(this.entries[at], sds[at]);
    return shares[at] * Math.exp(sds[at] * this.errors[at]);
  }
}
