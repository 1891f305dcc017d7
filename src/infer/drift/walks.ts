// Shares and stays that wander. Who is tested, admitted or kept in changes over a wave, so no two real series keep one
// ratio. Each such parameter is a random walk that is integrated out, and its value is that at the end of the data.
import { formatRoughly } from "../../errors/wording.ts";
import { shiftBetween, shifted } from "../../model/drift.ts";
import { constant } from "../../model/expression.ts";
import type { Parameter } from "../../model/model.ts";
import { evaluateConstant } from "../../model/parameters.ts";
import { type Entry, KNOWN, type Tape } from "../../numerics/gaussian/tape.ts";
import { NORMAL_95 } from "../../numerics/normal.ts";
import type { UsedPrior } from "../sample/sample.ts";
import { priorQuantiles } from "../target/coordinate-prior.ts";
import type { CoordinatePrior } from "../target/priors.ts";
import { toValue } from "../target/scale.ts";
import type { Unknown } from "../target/unknowns.ts";
import { SHARE_SD } from "./priors.ts";

/** The sd of the first shift. It is so wide that only the prior at the end counts. */
const DIFFUSE = 10;

export interface Walk {
  parameter: Parameter;
  /** Its place among the paths. */
  path: number;
  /** The prior of its last value: the median, from which the path is counted, and the sd of the shift. */
  median: number;
  sd: number;
  /** The law that this prior is matched to, if one was given. */
  given?: string;
}

export const valueOfWalk = ({ parameter, median }: Walk, shift: number): number =>
  evaluateConstant(shifted(parameter, constant(median), constant(shift)), {});

/** A given prior is replaced by the normal law of the shift that has the same 95% range. */
export function walkOf(parameter: Parameter, path: number, { scale, typical }: Unknown, prior: CoordinatePrior): Walk {
  if (!prior.given) return { parameter, path, median: typical, sd: SHARE_SD };
  const [lower, upper] = priorQuantiles(prior, [0.025, 0.975]).map((end) => toValue(scale, end));
  const width = shiftBetween(parameter, lower, upper);
  const median = valueOfWalk({ parameter, path, median: lower, sd: 0 }, width / 2);
  return { parameter, path, median, sd: width / (2 * NORMAL_95), given: prior.distribution };
}

export function describeWalk(walk: Walk): UsedPrior {
  const { median, sd, given, parameter } = walk;
  const [lower, upper] = [-1, 1].map((side) => valueOfWalk(walk, side * NORMAL_95 * sd));
  const scale = parameter.max === 1 ? "logit" : "logarithm";
  const distribution = given
    ? `normal in the ${scale}, with the range of ${given}`
    : `median ${formatRoughly(median, 2)}, and sd ${sd} in the ${scale}`;
  return { distribution, given: !!given, lower, upper };
}

/** Writes a walk on a tape, step by step. */
export class WalkWriter {
  private readonly tape: Tape;
  private readonly variance: number;
  private entry = KNOWN;
  private value = 0;

  /** `variance` is that of one step. */
  constructor(tape: Tape, variance: number) {
    [this.tape, this.variance] = [tape, variance];
  }

  /** The entry of the next step's change from `value`. */
  next(value: number): Entry {
    this.tape.add(this.entry, 1);
    this.entry = this.tape.variable(this.value - value, this.entry === KNOWN ? DIFFUSE ** 2 : this.variance);
    this.value = value;
    return this.entry;
  }

  /** Puts the prior on the latest step, and returns the logarithm of its density over that of the diffuse start. */
  believe({ sd }: Walk): number {
    const { tape, value } = this;
    tape.add(this.entry, 1);
    tape.observe(tape.reading(), -value / sd ** 2, sd ** -2);
    return Math.log(DIFFUSE / sd) - (value / sd) ** 2 / 2;
  }
}
