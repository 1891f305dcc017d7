// A sum of exponentials is close to its kernel only as a share of the kernel's height. Once the input has fallen far
// below its old level, that error on the old input outweighs everything. So here the input is kept, as masses at Gauss
// nodes, and all but the latest is weighted by the kernel itself.
import { affine, type Complex, complex, expm1, over, plus, times } from "../complex.ts";
import { cardinals, polynomialAt } from "../polynomial.ts";
import { gaussLegendre } from "../quadrature.ts";

/** The exact functions of age that a bank's readouts stand for. */
export interface ExactKernels {
  kernels: ((age: number) => number)[];
  /** The usual size of each. */
  heights: number[];
  /** A span of ages over which all are smooth, and an age past which the first only falls. */
  width: number;
  summit: number;
  /** No readout has any use for input older than this. */
  reach: number;
}

/** The input over a span of time, less what the hazard had taken by its end. An impulse has no length. */
export interface Panel {
  end: number;
  length: number;
  /** The hazard's integral at its end. */
  exposure: number;
  /** At each of the `NODES`. */
  masses: number[];
  /** The logarithm of its latest weight in the first readout, plus the exposure then. It can only have fallen since. */
  bound: number;
}

/** A node is the share of a panel's length by which it comes before the end. */
const { nodes: NODES, weights: WEIGHTS } = /* @__PURE__ */ gaussLegendre(5, 0, 1);

const CARDINALS = /* @__PURE__ */ cardinals(NODES);

/** Row i has the weights of the nodes in the integral from the panel's end back to node i. */
const PARTIAL_WEIGHTS = /* @__PURE__ */ Array.from(NODES, (upTo) =>
  CARDINALS.map((terms) => terms.reduce((sum, term, k) => sum + (term * upTo ** (k + 1)) / (k + 1), 0)),
);

/** Below this a kernel's value has lost its digits. */
const LEAST_KERNEL = 1e-290;
/** A hazard that takes this many e-folds within a step leaves nothing of what came before. */
const LONGEST_EXPOSURE = 200;
const AGES_PER_OCTAVE = 8;
/** So many of the latest old panels are tidied with each batch, and all of them once in so many batches. */
const LATEST = 32;

function decay({ re, im }: Complex): Complex {
  return complex(Math.exp(-re) * Math.cos(im), -Math.exp(-re) * Math.sin(im));
}

/** The sum of a panel's masses, each decayed at a rate until the panel's end. It is exact however fast the rate. */
function decayedMass({ length, masses }: Panel, rate: Complex): Complex {
  const x = affine(rate, length);
  if (Math.hypot(x.re, x.im) < 0.5)
    return masses.reduce((sum, mass, j) => plus(sum, affine(decay(affine(x, NODES[j])), mass)), complex(0));
  const last = affine(decay(x), -1);
  let moment = over(affine(expm1(affine(x, -1)), -1), x);
  let sum = complex(0);
  for (let k = 0; k < NODES.length; k++) {
    const term = masses.reduce((total, mass, j) => total + (CARDINALS[j][k] * mass) / WEIGHTS[j], 0);
    sum = plus(sum, affine(moment, term));
    moment = over(plus(affine(moment, k + 1), last), x);
  }
  return sum;
}

const sizeOf = ({ masses }: Panel): number => masses.reduce((sum, mass) => sum + Math.abs(mass), 0);

/** One panel that weighs every polynomial of low degree as two do. */
function merged(older: Panel, newer: Panel): Panel {
  const length = newer.end - older.end + older.length;
  const masses = CARDINALS.map(() => 0);
  for (const panel of [older, newer]) {
    const spared = Math.exp(panel.exposure - newer.exposure);
    panel.masses.forEach((mass, j) => {
      const node = (newer.end - panel.end + NODES[j] * panel.length) / length;
      CARDINALS.forEach((terms, i) => (masses[i] += spared * mass * polynomialAt(terms, node)));
    });
  }
  return { end: newer.end, length, exposure: newer.exposure, masses, bound: Infinity };
}

/** The input of one bank. What is `young` is in the bank's modes too, and what is old is only here. */
export class FarPast {
  /** The time that has been recorded up to, and the hazard's integral by then. */
  now: number;
  private exposure = 0;
  /** The old input's part of each readout at that time. */
  readonly values: number[];
  /** The part of the first of them that is at ages where the kernel is about to underflow. */
  fading = 0;
  readonly exact: ExactKernels;
  /** Oldest first. */
  private readonly young: Panel[] = [];
  private readonly old: Panel[] = [];
  /** The old panels that are not negligible. */
  private felt: Panel[] = [];
  private readonly negligible: number;
  /** For rising ages: the longest panel over which the kernels are smooth at that age and ever after. */
  private readonly longest: number[] = [];
  private batches = 0;

  constructor(exact: ExactKernels, start: number, accuracy: number) {
    const [kernel] = exact.kernels;
    this.exact = exact;
    this.now = start;
    this.values = exact.kernels.map(() => 0);
    this.negligible = 1e-3 * accuracy;
    const mostFall = Math.min(1.5, 12 * accuracy ** 0.2);
    const ratio = 2 ** (1 / AGES_PER_OCTAVE);
    for (let age = exact.width / 2; this.longest.length < 40 * AGES_PER_OCTAVE; age *= ratio) {
      const [before, after] = [age, age * ratio].map((at) => Math.log(Math.max(kernel(at), LEAST_KERNEL)));
      this.longest.push((mostFall * age * (ratio - 1)) / Math.abs(before - after));
      if (age > exact.summit && after < -90) break;
    }
    for (let at = this.longest.length - 2; at >= 0; at--)
      this.longest[at] = Math.min(this.longest[at], this.longest[at + 1]);
  }

  /** Whether there has been no input since a time. */
  endsBy(time: number): boolean {
    return this.young.length === 0 && !((this.old.at(-1)?.end ?? time) > time);
  }

  /** What is left of the input that the modes hold. */
  get youngMass(): number {
    return this.young.reduce((sum, panel) => sum + sizeOf(panel) * Math.exp(panel.exposure - this.exposure), 0);
  }

  kick(amount: number): void {
    const masses = Array.from(WEIGHTS, (weight) => weight * amount);
    this.young.push({ end: this.now, length: 0, exposure: this.exposure, masses, bound: Infinity });
  }

  /** Records the input from the latest time to this one. `read` gives the input and the hazard at a time between. */
  extend(to: number, read: (time: number) => ArrayLike<number>): void {
    const hazard = Math.abs(read((this.now + to) / 2)[1]);
    const from = Math.max(this.now, to - LONGEST_EXPOSURE / hazard);
    this.exposure += hazard * (from - this.now);
    const count = Math.ceil((to - from) * Math.max(1 / this.exact.width, hazard));
    const length = (to - from) / count;
    for (let piece = count - 1; piece >= 0; piece--) {
      const end = to - piece * length;
      const [inputs, hazards]: number[][] = [[], []];
      for (const node of NODES) {
        const reading = read(end - node * length);
        inputs.push(reading[0]);
        hazards.push(reading[1]);
      }
      const taken = (weights: ArrayLike<number>): number =>
        length * hazards.reduce((sum, value, j) => sum + weights[j] * value, 0);
      this.exposure += taken(WEIGHTS);
      const masses = inputs.map((input, j) => length * WEIGHTS[j] * input * Math.exp(-taken(PARTIAL_WEIGHTS[j])));
      if (masses.some((mass) => mass !== 0))
        this.young.push({ end, length, exposure: this.exposure, masses, bound: Infinity });
    }
    this.now = to;
  }

  /** Takes from the young all that is old enough, if there is a batch of it. The modes must then be made anew. */
  retire(): boolean {
    const { young, now } = this;
    if (!(young.length > 0 && now - young[0].end >= this.exact.width)) return false;
    while (young.length > 0 && now - young[0].end >= Math.max(young[0].length, this.exact.width / 2))
      this.old.push(young.shift() as Panel);
    if (this.exact.reach === Infinity)
      this.tidy(++this.batches % LATEST === 0 ? 0 : Math.max(0, this.old.length - LATEST));
    return true;
  }

  /** Joins neighbours that the kernels no longer tell apart, and forgets what they give no weight, from one panel on. */
  private tidy(first: number): void {
    const { longest, exact, now } = this;
    const kept: Panel[] = [];
    for (const panel of this.old.splice(first)) {
      const age = now - panel.end;
      if (first + kept.length === 0 && age > exact.summit && !(exact.kernels[0](age) > 0)) continue;
      const before = kept.at(-1);
      const row = Math.min(longest.length - 1, Math.floor(AGES_PER_OCTAVE * Math.log2((2 * age) / exact.width)));
      if (before && panel.end - before.end + before.length <= Math.min(age / 3, longest[Math.max(0, row)]))
        kept[kept.length - 1] = merged(before, panel);
      else kept.push(panel);
    }
    for (const panel of kept) this.old.push(panel);
  }

  /** Removes the old input that ended by a time, and returns it. */
  drop(time: number): Panel[] {
    const count = this.old.findLastIndex(({ end }) => end <= time) + 1;
    return this.old.splice(0, count);
  }

  /** A mode's value from the young input alone. */
  modeAt(rate: Complex): Complex {
    return this.young.reduce((sum, panel) => {
      const fall = affine(rate, this.now - panel.end, this.exposure - panel.exposure);
      return plus(sum, times(decay(fall), decayedMass(panel, rate)));
    }, complex(0));
  }

  /** Whether a mode is too fast to hold anything of the old input, beside what it has of the latest. */
  hasForgotten(rate: Complex): boolean {
    return rate.re * this.exact.width > 80 && this.young.at(-1)?.end === this.now;
  }

  /** The part of a readout that comes from some panels at a time, with the hazard counted up to `now`. */
  weigh(panels: readonly Panel[], readout: number, time: number): number {
    const kernel = this.exact.kernels[readout];
    let total = 0;
    for (const { end, length, exposure, masses } of panels) {
      let sum = 0;
      for (let j = 0; j < masses.length; j++) sum += masses[j] * kernel(time - end + NODES[j] * length);
      // The two halves keep a large factor from overflowing.
      const half = Math.exp((exposure - this.exposure) / 2);
      total += sum * half * half;
    }
    return total;
  }

  /** The old input's part of a readout a little later, were there no hazard from now on. */
  ahead(readout: number, elapsed: number): number {
    return this.weigh(this.felt, readout, this.now + elapsed);
  }

  /** Sets `values`, and chooses the panels that matter in the next step. */
  refresh(): void {
    const { old, now, exposure, exact } = this;
    const felt: Panel[] = [];
    let [total, least, fading] = [0, -Infinity, 0];
    for (let at = old.length - 1; at >= 0; at--) {
      const panel = old[at];
      const age = now - panel.end;
      if (panel.bound < least) continue;
      const height = exact.kernels[0](age);
      const bound = Math.log(sizeOf(panel)) + Math.log(height) + panel.exposure;
      if (age > exact.summit && (panel.bound = bound) < least) continue;
      felt.push(panel);
      const weight = Math.exp(bound - exposure);
      total += weight;
      if (age > exact.summit && height < LEAST_KERNEL) fading += weight;
      least = Math.log(this.negligible * total) + exposure;
    }
    this.fading = fading;
    this.felt = felt;
    for (let readout = 0; readout < this.values.length; readout++) this.values[readout] = this.ahead(readout, 0);
  }

  /** Multiplies all the input so far. */
  scale(factor: number): void {
    if (factor === 0) this.old.length = this.young.length = 0;
    else this.exposure -= Math.log(factor);
    this.refresh();
  }
}
