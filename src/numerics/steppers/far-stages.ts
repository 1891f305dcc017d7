import type { FarPast } from "./far-past.ts";
import { DRIFTS, POINT_WEIGHTS, RIGHT_WEIGHTS, STAGES, TIMES } from "./rodas-tableau.ts";

/** The different times at which stages are evaluated. */
const MOMENTS = /* @__PURE__ */ [...new Set(TIMES)];
/** The weights of values at those times in their fourth divided difference. */
const ROUGHNESS = /* @__PURE__ */ MOMENTS.map((own) =>
  MOMENTS.reduce((weight, other) => (other === own ? weight : weight / (own - other)), 1),
);
/** The share of that difference by which a cubic misses a function over the step. */
const MISSED = 1 / 32;

function weighed(weights: Float64Array, stages: Float64Array, count: number): number {
  let sum = 0;
  for (let stage = 0; stage < count; stage++) sum += weights[stage] * stages[stage];
  return sum;
}

/**
 * The old input's part of each readout through one Rosenbrock step. It is y in the algebraic equation y = U(t) · w,
 * where U is known and w′ = −hazard · w starts from 1 (Hairer and Wanner 1996, section VI.4).
 */
export class FarStages {
  readonly past: FarPast;
  /** The fall in w for a unit rise in the hazard. */
  private response = 0;
  private readonly spared = new Float64Array(STAGES);
  /** U at each of the moments, its change over the step at its first slope, and the stages of y. */
  private readonly readouts: { values: number[]; change: number; stages: Float64Array }[];

  constructor(past: FarPast) {
    this.past = past;
    this.readouts = past.values.map(() => ({ values: [], change: 0, stages: new Float64Array(STAGES) }));
  }

  /** `shift` is the stepper's diagonal term plus the hazard. */
  prepare(shift: number, length: number): void {
    const { past } = this;
    const nudge = past.now + 1e-6 * Math.max(Math.min(length, past.exact.width), 1e-2 * past.exact.width) - past.now;
    this.response = 1 / shift;
    this.readouts.forEach((own, readout) => {
      own.values = MOMENTS.map((share) => (share === 0 ? past.values[readout] : past.ahead(readout, share * length)));
      own.change = nudge > 0 ? ((past.ahead(readout, nudge) - own.values[0]) * length) / nudge : 0;
    });
  }

  toHazard(readout: number): number {
    return this.response * this.past.values[readout];
  }

  /** Solves a stage as if the hazard did not change with it. */
  begin(stage: number, length: number, hazard: number): void {
    const { spared } = this;
    const share = 1 + weighed(POINT_WEIGHTS[stage], spared, stage);
    spared[stage] = this.response * (weighed(RIGHT_WEIGHTS[stage], spared, stage) / length - hazard * share);
    const moment = MOMENTS.indexOf(TIMES[stage]);
    for (const { values, change, stages } of this.readouts) {
      const point = values[0] + weighed(POINT_WEIGHTS[stage], stages, stage);
      stages[stage] = values[moment] * share - point + values[0] * spared[stage] + DRIFTS[stage] * change;
    }
  }

  stageOf(readout: number, stage: number): number {
    return this.readouts[readout].stages[stage];
  }

  finish(stage: number, hazardChange: number): void {
    this.spared[stage] -= hazardChange * this.response;
    for (const { values, stages } of this.readouts) stages[stage] -= hazardChange * this.response * values[0];
  }

  /** The step's end is exact whatever its length, so this is the error of the interpolant within it. */
  errorOf(readout: number): number {
    const { values } = this.readouts[readout];
    return MISSED * Math.abs(values.reduce((sum, value, moment) => sum + ROUGHNESS[moment] * value, 0));
  }
}
