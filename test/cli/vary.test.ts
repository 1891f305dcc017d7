import fc from "fast-check";
import { expect, test } from "vitest";
import { parseVary } from "../../src/cli/vary.ts";
import { InputError } from "../../src/errors/input-error.ts";

test("--vary takes lists, ranges, steps and log ranges", () => {
  expect(parseVary(["a=1,2.5", "b=-1:2", "c=0.1:0.3:0.1", "long-edges=1:100:log"])).toEqual({
    a: [1, 2.5],
    b: { min: -1, max: 2 },
    c: [0.1, 0.2, 0.3],
    longEdges: { min: 1, max: 100, log: true },
  });
});

test("a step may make a million values and no more", () => {
  expect(parseVary(["a=1:1e6:1"]).a).toHaveLength(1e6);
  expect(() => parseVary(["a=0:1e6:1"])).toThrow("longer step");
});

test("any text gives finite numbers or an InputError", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."012:,.-"), maxLength: 8 }), (text) => {
    try {
      return Object.values(parseVary([`a=${text}`]).a).every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
