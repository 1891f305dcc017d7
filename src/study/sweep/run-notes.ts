import { formatNumber } from "../../errors/wording.ts";

const MOST_KINDS = 5;
const OPENING_LENGTH = 32;
const MOST_TRACKED = 200;

/** Counts the runs' warnings by kind. Two that open alike, but for their numbers, are of one kind. */
export class RunNotes {
  readonly #kinds = new Map<string, { example: string; firstRun: number; lastRun: number; runs: number }>();

  add(run: number, warning: string): void {
    const key = warning.replace(/\d[\d.,]*(e-?\d+)?/g, "#").slice(0, OPENING_LENGTH);
    const kind = this.#kinds.get(key);
    if (kind && kind.lastRun < run) [kind.lastRun, kind.runs] = [run, kind.runs + 1];
    if (!kind && this.#kinds.size < MOST_TRACKED)
      this.#kinds.set(key, { example: warning, firstRun: run, lastRun: run, runs: 1 });
  }

  /** The commonest kinds, each with its first example. */
  warnings(totalRuns: number): string[] {
    const kinds = [...this.#kinds.values()].sort((a, b) => b.runs - a.runs);
    const listed = kinds.slice(0, MOST_KINDS).map(({ example, firstRun, runs }) => {
      const which =
        runs > 1
          ? `${formatNumber(runs)} of ${formatNumber(totalRuns)} runs warn as run ${firstRun} does`
          : `Run ${firstRun}`;
      return `${which}: ${example}`;
    });
    return kinds.length > MOST_KINDS
      ? [...listed, "Runs gave other warnings too. See the table's note column."]
      : listed;
  }
}
