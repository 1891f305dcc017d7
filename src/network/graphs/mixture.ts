import { randomNormal } from "d3-random";
import { checkNumber } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { Random } from "../../numerics/random.ts";
import { buildGraph, type Positions } from "../graph.ts";
import type { DrawnGraph } from "./drawn-graph.ts";
import { drawLongEdges } from "./long-edges.ts";
import { joinNearest } from "./nearest-neighbours.ts";

/** One Gaussian of a mixture in the plane. */
export interface MixtureComponent {
  mean: [x: number, y: number];
  variance: [x: number, y: number];
  /** Between x and y; 0 by default. */
  correlation?: number;
  /** Relative to the others; 1 by default. */
  weight?: number;
}

export interface Mixture {
  nodes: number;
  nearest: number;
  longEdges: number;
  mixture: MixtureComponent[];
}

/** The three equally likely Gaussians of Taghvaei et al. (2020). */
export const paperMixture: MixtureComponent[] = [
  { mean: [0, 0], variance: [2, 0.5] },
  { mean: [1, 5], variance: [1.44, 0.5] },
  { mean: [5, 1], variance: [0.64, 1.44] },
];

const FARTHEST = 1e9;

export function checkMixture(mixture: MixtureComponent[]): MixtureComponent[] {
  if (!Array.isArray(mixture) || mixture.length === 0)
    throw new InputError(`${option("mixture")} needs at least one Gaussian.`);
  mixture.forEach((component, index) => {
    const of = `of Gaussian ${index + 1} in ${option("mixture")}`;
    for (const axis of [0, 1]) {
      checkNumber(`The ${"xy"[axis]} mean ${of}`, component?.mean?.[axis], { min: -FARTHEST, max: FARTHEST });
      checkNumber(`The ${"xy"[axis]} variance ${of}`, component.variance?.[axis], { above: 0, max: FARTHEST ** 2 });
    }
    checkNumber(`The correlation ${of}`, component.correlation ?? 0, { min: -1, max: 1 });
    checkNumber(`The weight ${of}`, component.weight ?? 1, { above: 0, max: FARTHEST });
  });
  return mixture;
}

function drawPoints({ nodes, mixture }: Mixture, random: Random): Positions {
  const normal = randomNormal.source(random)();
  let total = 0;
  const bounds = mixture.map(({ weight = 1 }) => (total += weight));
  const [x, y] = [new Float64Array(nodes), new Float64Array(nodes)];
  for (let node = 0; node < nodes; node++) {
    const pick = random() * total;
    let index = 0;
    while (index < bounds.length - 1 && pick >= bounds[index]) index++;
    const { mean, variance, correlation = 0 } = mixture[index];
    const shared = normal();
    x[node] = mean[0] + Math.sqrt(variance[0]) * shared;
    y[node] = mean[1] + Math.sqrt(variance[1]) * (correlation * shared + Math.sqrt(1 - correlation ** 2) * normal());
  }
  return { x, y };
}

/** Points from a Gaussian mixture, each joined to its nearest, and then random pairs not yet joined. */
export function mixtureGraph(settings: Mixture, random: Random): DrawnGraph {
  const { nodes, nearest } = settings;
  const positions = drawPoints(settings, random);
  const ends = new Int32Array(2 * (nodes * nearest + settings.longEdges));
  joinNearest(positions, nearest, ends);
  const isNear = (node: number, other: number): boolean =>
    ends.subarray(2 * node * nearest, 2 * (node + 1) * nearest).includes(other);
  const isLocal = (a: number, b: number): boolean => isNear(a, b) || isNear(b, a);
  const longEdges = drawLongEdges(nodes, ends.subarray(2 * nodes * nearest), isLocal, random);
  return { graph: buildGraph({ nodes, ends }), positions, longEdges };
}
