// A square matrix that is worked on a row at a time. Most of a smoother's time goes here, so WebAssembly does the work
// where it is allowed (rows.wat).
import { ROWS_MODULE } from "./rows.generated.ts";

interface Operations {
  /** Sets a spare row to the sum of the first `terms` named rows, each times its factor. */
  combine(target: number, terms: number): void;
  /** Adds a spare row to each of the first `terms` named rows, or columns, times its factor. */
  addToRows(source: number, terms: number): void;
  addToColumns(source: number, terms: number): void;
  /** Sets a row, and the column of the same number, to a spare row. */
  copyInto(place: number, source: number): void;
}

/** Row i begins at `cells[i * stride]`. Two spare rows follow those of the square. */
export interface Rows extends Operations {
  cells: Float64Array;
  stride: number;
  /** The terms of the next operation. */
  names: Int32Array;
  factors: Float64Array;
}

interface Assembled extends Operations {
  memory: WebAssembly.Memory;
  layOut(namesAt: number, cellsAt: number, width: number, stride: number): void;
}

const SPARE_ROWS = 2;
const PAGE_BYTES = 65_536;
const inEights = (count: number): number => 8 * Math.ceil(count / 8);

/** Rows of zeros, in JavaScript. */
export function plainRows(width: number, mostTerms: number): Rows {
  const [names, factors] = [new Int32Array(mostTerms), new Float64Array(mostTerms)];
  const cells = new Float64Array((width + SPARE_ROWS) * width);
  const addAlong = (source: number, to: number, apart: number, factor: number): void => {
    for (let j = 0, from = source * width; j < width; j++) cells[to + j * apart] += factor * cells[from + j];
  };
  return {
    cells,
    stride: width,
    names,
    factors,
    combine(target, terms) {
      cells.fill(0, target * width, (target + 1) * width);
      for (let term = 0; term < terms; term++) addAlong(names[term], target * width, 1, factors[term]);
    },
    addToRows(source, terms) {
      for (let term = 0; term < terms; term++) addAlong(source, names[term] * width, 1, factors[term]);
    },
    addToColumns(source, terms) {
      for (let term = 0; term < terms; term++) addAlong(source, names[term], width, factors[term]);
    },
    copyInto(place, source) {
      for (let j = 0; j < width; j++) cells[place * width + j] = cells[j * width + place] = cells[source * width + j];
    },
  };
}

let assembled: Assembled | null | undefined;

/** The same in WebAssembly, if that can be had. All share one memory, so they hold only until the next call. */
export function assembledRows(width: number, mostTerms: number): Rows | undefined {
  const [stride, terms] = [inEights(width), inEights(mostTerms)];
  const [namesAt, cellsAt, count] = [8 * terms, 16 * terms, (width + SPARE_ROWS) * stride];
  if (assembled === null) return undefined;
  try {
    assembled ??= new WebAssembly.Instance(new WebAssembly.Module(ROWS_MODULE)).exports as unknown as Assembled;
    const lacking = cellsAt + 8 * count - assembled.memory.buffer.byteLength;
    if (lacking > 0) assembled.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  } catch {
    // A page's security policy, or a cap on address space: JavaScript carries on.
    assembled = null;
    return undefined;
  }
  const { memory, layOut, combine, addToRows, addToColumns, copyInto } = assembled;
  layOut(namesAt, cellsAt, 8 * width, 8 * stride);
  return {
    cells: new Float64Array(memory.buffer, cellsAt, count).fill(0),
    stride,
    names: new Int32Array(memory.buffer, namesAt, terms),
    factors: new Float64Array(memory.buffer, 0, terms),
    combine,
    addToRows,
    addToColumns,
    copyInto,
  };
}
