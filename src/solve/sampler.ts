import type { Program } from "./program/compile.ts";
import type { Observer, Step } from "./step.ts";

/** Reads a program's outputs at given rising times, into one column for each. At a jump it reads the value after. */
export class Sampler<Column extends number[] | Float64Array> implements Observer {
  readonly columns: readonly Column[];
  private readonly program: Program;
  private readonly times: ArrayLike<number>;
  private readonly out: Float64Array;
  private next = 0;

  constructor(
    program: Program,
    times: ArrayLike<number>,
    columns: readonly Column[],
    out: Float64Array = new Float64Array(columns.length),
  ) {
    this.program = program;
    this.times = times;
    this.columns = columns;
    this.out = out;
  }

  observe(step: Step): void {
    const { program, times, columns, out } = this;
    // A time within rounding of the step's end belongs to the next step.
    const end = step.to > step.from ? step.to - 1e-14 * Math.abs(step.to) : Infinity;
    let { next } = this;
    for (; next < times.length && times[next] < end; next++) {
      step.read(program, times[next], out);
      for (let column = 0; column < columns.length; column++) columns[column][next] = out[column];
    }
    this.next = next;
  }
}
