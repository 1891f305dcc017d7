import fc from "fast-check";
import { expect, test } from "vitest";
import { nodeMath } from "../../web/compute/math/node-math.ts";
import { isUsualArithmetic } from "../support/arithmetic.ts";

const EDGES = [0, -0, 1, -1, 2, 0.5, -3, 22, 709.7823, 710.4, -745, 1024, -1075, 5e-324, Infinity, -Infinity, NaN];
const share = fc.noBias(fc.integer({ min: -(2 ** 30), max: 2 ** 30 })).map((whole) => whole / (2 ** 30 + 1));
const nudge = fc.tuple(share, fc.integer({ min: 0, max: 55 })).map(([size, bits]) => 1 + size / 2 ** bits);
/** Of every size, and close to where each method changes its course. */
const number = fc.oneof(
  fc.tuple(share, fc.constantFrom(1, 5, 50, 760)).map(([size, scale]) => size * scale),
  fc.tuple(nudge, fc.constantFrom(0.5, 1, -1, 2, Math.PI / 2, 7 * Math.PI)).map(([near, at]) => near * at),
  fc.double(),
  fc.integer({ min: -60, max: 60 }),
  fc.constantFrom(...EDGES),
);
const pairs = fc.sample(fc.tuple(number, number), { seed: 1, numRuns: 30_000 });

test.for(Object.keys(nodeMath) as (keyof typeof nodeMath)[])("the workbench's %s is Node's", (name) => {
  const isRight = (own: number, wanted: number) =>
    Object.is(own, wanted) || (!isUsualArithmetic && Math.abs(own - wanted) <= 1e-15 * Math.abs(wanted) + 5e-324);
  expect(pairs.filter(([x, y]) => !isRight(nodeMath[name](x, y), Math[name](x, y)))).toEqual([]);
});
