import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { binaryDigits } from "../../../src/network/chain/bit-planes.ts";
import { GridChain } from "../../../src/network/chain/grid-chain.ts";
import { neighbourhoods, type Grid } from "../../../src/network/graphs/grid.ts";
import { startNetworkRun } from "../../../src/network/live-run.ts";
import { simulateNetwork } from "../../../src/network/simulate-network.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { plainGrid, plainRun } from "../plain-chain.ts";

afterEach(() => vi.unstubAllGlobals());

const grids = (reach: number) =>
  fc.record({
    side: fc.integer({ min: 2 * reach + 1, max: 34 }),
    neighbours: fc.constantFrom(...neighbourhoods),
    reach: fc.integer({ min: 1, max: reach }),
    wrap: fc.boolean(),
  });
const chance = fc.oneof(
  fc.constantFrom(0, 1, 0.5),
  fc.integer({ min: 1, max: 999 }).map((value) => value / 1000),
);

test("the binary digits of a chance add up to that chance exactly, however small", () => {
  for (const value of [0, 0.3, 0.05, 1 - 2 ** -53, 1e-12, 1e-300, 5e-324]) {
    expect(binaryDigits([value]).reduce((sum, digit, place) => sum + digit * 2 ** -(place + 1), 0)).toBe(value);
  }
  expect(new Set(binaryDigits([1]))).toEqual(new Set([1]));
});

test("a certain epidemic matches the plain version node for node, on grids of every shape and size", () => {
  const certain = { transmission: 1, recovery: 1, waning: 1 };
  fc.assert(
    fc.property(grids(4), fc.nat(), (grid, place) => {
      const origin = place % grid.side ** 2;
      const first = Array.from({ length: grid.side ** 2 }, (_, node) => Number(node === origin));
      const plain = plainRun(
        first,
        plainGrid(grid.side, grid.neighbours, grid.reach, grid.wrap),
        certain,
        12,
        () => 0.5,
      );
      const run = startNetworkRun({ ...grid, ...certain, initialNodes: [origin], steps: 12 });
      for (let step = 1; run.advance(); step++) {
        expect(run.states().join("")).toBe(plain[step].join(""));
        expect(run.counts.I[step]).toBe(plain[step].filter((state) => state === 1).length);
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("WebAssembly and JavaScript make the same moves", async () => {
  const chances = fc.record({ transmission: chance, recovery: chance, waning: chance });
  await fc.assert(
    fc.asyncProperty(grids(2), chances, async (grid, probabilities) => {
      const [script, simd] = [new GridChain(grid, probabilities), new GridChain(grid, probabilities)];
      expect(await simd.accelerate()).toBe(true);
      for (const chain of [script, simd])
        chain.start([0, grid.side ** 2 - 2], randomStream(5), [1, grid.side ** 2 - 1]);
      for (let step = 0; step < 30; step++) expect(simd.step()).toEqual(script.step());
      expect(simd.states().join("")).toBe(script.states().join(""));
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("a chance far below 2^-9, the sure tosses' resolution, is kept", async () => {
  const grid: Grid = { side: 1000, neighbours: "axial", reach: 1, wrap: false };
  const chain = new GridChain(grid, { transmission: 0, recovery: 3e-5, waning: 0 });
  await chain.accelerate();
  chain.start([...Array(1e6).keys()], randomStream(1));
  let recoveries = 0;
  for (let step = 0; step < 100; step++) recoveries += chain.step().recoveries;
  const expected = 1e6 * (1 - (1 - 3e-5) ** 100);
  expect(Math.abs(recoveries - expected)).toBeLessThan(4 * Math.sqrt(expected));
});

test("a seed gives the same result where WebAssembly is absent or forbidden", async () => {
  const options = { runs: 25, waning: 0.01, seed: 3, equations: false };
  const instantiate = vi.fn(WebAssembly.instantiate);
  vi.stubGlobal("WebAssembly", { Memory: WebAssembly.Memory, instantiate });
  const fast = await simulateNetwork(options);
  expect(instantiate).toHaveResolvedTimes(1);
  instantiate.mockRejectedValue(new Error("blocked by the page's security policy"));
  expect(await simulateNetwork(options)).toEqual(fast);
  vi.stubGlobal("WebAssembly", undefined);
  expect(await simulateNetwork(options)).toEqual(fast);
});
