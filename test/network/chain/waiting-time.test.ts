import { expect, test } from "vitest";
import { RandomWords, seedWords } from "../../../src/network/chain/random-words.ts";
import { WaitingTime } from "../../../src/network/chain/waiting-time.ts";
import { randomStream } from "../../../src/numerics/random.ts";

const DRAWS = 200_000;
const words = new RandomWords();
words.load(seedWords(new Int32Array(16), randomStream(1)), 0);
const sample = (draw: () => number) => new Int32Array(DRAWS).map(draw);

test.each([0.7, 0.05, 1e-5])("waits for a chance of %f are geometric, weighted or not", (chance) => {
  const waiting = new WaitingTime(chance, Math.ceil(4 / chance) + 1, words);
  for (const weight of [1, 0.4]) {
    const waits = sample(() => (weight === 1 ? waiting.from(words.next()) : waiting.weighted(weight)));
    for (const steps of [1, 2, Math.ceil(1 / chance), Math.ceil(4 / chance)]) {
      const longer = (1 - chance) ** (weight * steps);
      const margin = 4 * Math.sqrt(DRAWS * longer * (1 - longer)) + 1;
      expect(Math.abs(waits.filter((wait) => wait > steps).length - DRAWS * longer)).toBeLessThan(margin);
    }
  }
});

test("a certain event takes one step, and an impossible one waits to the limit", () => {
  const [never, always] = [0, 1].map((chance) => new WaitingTime(chance, 50, words));
  expect(new Set(sample(() => never.from(words.next())))).toEqual(new Set([50]));
  expect(new Set(sample(() => always.from(words.next())))).toEqual(new Set([1]));
  expect([always.weighted(0), always.weighted(0.1), never.weighted(9)]).toEqual([50, 1, 50]);
});
