import { expect, test } from "vitest";
import { EventChain } from "../../../src/network/chain/event-chain.ts";
import { buildGraph } from "../../../src/network/graph.ts";
import { barabasiAlbertGraph } from "../../../src/network/graphs/barabasi-albert.ts";
import { randomStream } from "../../../src/numerics/random.ts";

const [NODES, STEPS] = [400, 300];
const { graph } = barabasiAlbertGraph({ nodes: NODES, degree: 12 }, randomStream(1));
const path = buildGraph({ nodes: NODES, ends: Int32Array.from({ length: 2 * NODES - 2 }, (_, end) => (end + 1) >> 1) });

function play(chain: EventChain, seed: number) {
  chain.start(graph, [3, 50, 399], randomStream(seed), [0, 7, 200]);
  return Array.from({ length: STEPS }, (_, step) => {
    if (step === 100 || step === 110) chain.changeGraph(step === 100 ? path : graph);
    return { ...chain.step(), states: chain.states().join("") };
  });
}

test.for([
  { transmission: 0.3, recovery: 0.2, waning: 0.3 },
  { transmission: 0.004, recovery: 0.01, waning: 0.9 },
  { transmission: 1, recovery: 0.5, waning: 1 },
])(
  "WebAssembly makes the same moves as JavaScript, through a full calendar and a change of graph: %o",
  async (chances) => {
    const [script, assembled] = [0, 1].map(() => new EventChain(graph, STEPS, chances));
    expect(await assembled.accelerate()).toBe(true);
    for (const seed of [1, 2]) {
      const moves = play(script, seed);
      expect(play(assembled, seed)).toEqual(moves);
      expect(moves.reduce((total, { infections }) => total + infections, 0)).toBeGreaterThan(2 * NODES);
    }
  },
);
