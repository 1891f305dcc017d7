import { expect, test } from "vitest";
import { assembledRows, plainRows, type Rows } from "../../src/numerics/gaussian/rows.ts";
import { randomStream } from "../../src/numerics/random.ts";

/** Fills the rows at random, works on them at random, and gives the square. */
function worked(rows: Rows, width: number, seed: number): number[] {
  const random = randomStream(seed);
  const places = Array.from({ length: width * width }, (_, at) => Math.floor(at / width) * rows.stride + (at % width));
  for (const place of places) rows.cells[place] = random() - 0.5;
  for (let round = 0; round < 40; round++) {
    const terms = Math.floor(random() * (width + 4));
    for (let term = 0; term < terms; term++)
      [rows.names[term], rows.factors[term]] = [Math.floor(random() * width), (random() - 0.5) / width];
    rows.combine(width, terms);
    if (round % 3 === 0) rows.addToRows(width, terms);
    else if (round % 3 === 1) rows.addToColumns(width, terms);
    else rows.copyInto(Math.floor(random() * width), width);
  }
  return places.map((place) => rows.cells[place]);
}

test.each([1, 2, 7, 8, 9, 42, 150])("WebAssembly and JavaScript agree to the last digit on %i rows", (width) => {
  const expected = worked(plainRows(width, width + 4), width, width);
  expect(worked(assembledRows(width, width + 4)!, width, width)).toEqual(expected);
});
