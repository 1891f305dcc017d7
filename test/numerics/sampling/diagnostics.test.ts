import { expect, test } from "vitest";
import { hasConverged } from "../../../src/numerics/sampling/adaptive-chains.ts";
import { diagnose } from "../../../src/numerics/sampling/diagnostics.ts";

/** Four autoregressions driven by the Lehmer generator, of which the first is shifted and scaled. */
function chains(correlation: number, shift = 0, scale = 1, length = 501): number[][] {
  let state = 1;
  return [0, 1, 2, 3].map((chain) => {
    let level = 0;
    return Array.from({ length }, () => {
      state = (state * 16807) % 2147483647;
      level = correlation * level + state / 2147483647 - 0.5;
      return chain === 0 ? level * scale + shift : level;
    });
  });
}

test.each([
  ["independent chains", [0, 0, 1], 1.000232097579052, 1944.409, 1937.105, true],
  ["slow chains", [0.8, 0, 1], 1.0158780148261117, 209.843, 462.96, false],
  ["a chain in another place", [0.5, 0.2, 1], 1.0401160420168463, 115.305, 848.607, false],
  ["a chain of another width", [0.5, 0, 2], 1.0773254154298364, 709.49, 52.533, false],
])("the diagnostics of %s are those of ArviZ 0.23.4", (_, [correlation, shift, scale], rHat, bulk, tail, passes) => {
  const found = diagnose(chains(correlation, shift, scale));
  expect(found.rHat).toBeCloseTo(rHat, 8);
  expect(found.bulkEss).toBeCloseTo(bulk, 2);
  expect(found.tailEss).toBeCloseTo(tail, 2);
  expect(hasConverged(found)).toBe(passes);
});

test("an autoregression's effective size is n (1 − ρ) / (1 + ρ)", () => {
  expect(Number(diagnose(chains(0.5, 0, 1, 6000)).bulkEss) / 8000).toBeCloseTo(1, 1);
});

test("chains that never move have not converged, whether or not they agree", () => {
  for (const places of [
    [1, 1, 1, 1],
    [1, 2, 3, 4],
  ])
    expect(hasConverged(diagnose(places.map((place) => Array(500).fill(place))))).toBe(false);
});
