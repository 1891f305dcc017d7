import { type Random, randomStream, streamState } from "./random.ts";

const BATCH = 256;
const LAYERS = 256;
/** Where the ziggurat's tail begins, and the area of each layer (Marsaglia and Tsang 2000). */
const [TAIL, AREA] = [7.69711747013105, 0.003949659822581572];

/** The width of each layer, from the base to the tip. */
function layerWidths(): Float64Array {
  const widths = new Float64Array(LAYERS + 1);
  widths.set([AREA * Math.exp(TAIL), TAIL]);
  for (let layer = 2; layer < LAYERS; layer++)
    widths[layer] = -Math.log(AREA / widths[layer - 1] + Math.exp(-widths[layer - 1]));
  return widths;
}

function scrambled(word: number): number {
  const product = Math.imul(word, 5);
  return Math.imul((product << 7) | (product >>> 25), 9);
}

/**
 * Random numbers for a loop over events, made in bulk: an exponential wait of mean 1, then a uniform choice, and so on
 * by turns. The waits come from a ziggurat, which seldom needs a logarithm.
 */
export class EventDraws {
  readonly values = new Float64Array(BATCH);
  /** How many of the values have been used. The reader keeps it, and calls `refill` when all have. */
  used = 0;
  private readonly widths = layerWidths();
  private readonly heights = this.widths.map((width) => Math.exp(-width));
  private state = streamState(0, []);
  private spare: Random = randomStream(0);

  /** Starts the stream that these numbers name. */
  restart(seed: number, indices: readonly number[]): void {
    this.state = streamState(seed, [...indices, 1]);
    this.spare = randomStream(seed, ...indices, 2);
    this.used = this.values.length;
  }

  /** A wait that fell outside the part of its layer that lies wholly under the curve. */
  private atEdge(layer: number, wait: number): number {
    const { heights, spare } = this;
    if (layer === 0) return TAIL - Math.log(1 - spare());
    const isUnder = heights[layer] + spare() * (heights[layer + 1] - heights[layer]) < Math.exp(-wait);
    return isUnder ? wait : -Math.log(1 - spare());
  }

  /** The generator is that of `randomStream`, with its state in local variables and 32 bits a draw. */
  refill(): void {
    const { values, widths, state } = this;
    let a = state[0],
      b = state[1],
      c = state[2],
      d = state[3];
    // Two steps are written out, which is a tenth quicker over a whole filter than a loop of single steps.
    for (let at = 0; at < BATCH; at += 2) {
      const first = scrambled(b);
      let shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
      const second = scrambled(b);
      shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
      const layer = first & (LAYERS - 1);
      const wait = ((first >>> 8) + 0.5) * (1 / 0x1000000) * widths[layer];
      values[at] = wait < widths[layer + 1] ? wait : this.atEdge(layer, wait);
      values[at + 1] = second * (1 / 0x100000000) + 0.5;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }
}
