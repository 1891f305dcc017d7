import { expect, test } from "vitest";
import { NEVER, WaitingTime } from "../../../src/network/chain/waiting-time.ts";
import { streamState } from "../../../src/numerics/random.ts";

const DRAWS = 200_000;

test.each([0.7, 0.05, 1e-5])("waits for a chance of %f are geometric, singly, in stock and weighted", (chance) => {
  const waiting = new WaitingTime(chance, streamState(1, [], 16));
  const samples: [Int32Array, number][] = [
    [new Int32Array(DRAWS).map(() => waiting.draw()), 1],
    [waiting.stock(DRAWS).subarray(0, DRAWS), 1],
    [new Int32Array(DRAWS).map(() => waiting.drawWeighted(0.4)), 0.4],
  ];
  for (const [waits, weight] of samples) {
    for (const steps of [1, 2, Math.ceil(1 / chance), Math.ceil(4 / chance)]) {
      const longer = (1 - chance) ** (weight * steps);
      const margin = 4 * Math.sqrt(DRAWS * longer * (1 - longer)) + 1;
      expect(Math.abs(waits.filter((wait) => wait > steps).length - DRAWS * longer)).toBeLessThan(margin);
    }
  }
});

test("a certain event takes one step, and an impossible one never comes", () => {
  const [never, always] = [0, 1].map((chance) => new WaitingTime(chance, streamState(1, [], 16)));
  expect(new Set(never.stock(20_000).subarray(0, 20_000))).toEqual(new Set([NEVER]));
  expect(new Set(always.stock(20_000).subarray(0, 20_000))).toEqual(new Set([1]));
  expect([always.drawWeighted(0), always.drawWeighted(0.1), never.drawWeighted(9)]).toEqual([NEVER, 1, NEVER]);
});
