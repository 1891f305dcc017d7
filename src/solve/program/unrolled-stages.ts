import {
  ERROR_WEIGHTS,
  QUARTIC_WEIGHTS,
  STAGE_TIMES,
  STAGE_WEIGHTS,
} from "../../numerics/steppers/explicit-tableau.ts";
import type { Stages } from "../../numerics/steppers/runge-kutta.ts";
import { TERMS } from "../../numerics/steppers/stepper.ts";
import type { System } from "../system.ts";
import { Source } from "./generate.ts";

/** With more operations and unknowns than this, a written-out step is too long for the engine to optimise. */
const MOST_UNROLLED = 160;

/**
 * A whole explicit step as one function, in which every unknown is a local variable. It does the arithmetic of
 * `loopedStages` in the same order, so the results are identical. Nothing if the model is large or the host forbids it.
 */
export function unrolledStages(system: System): Stages | undefined {
  const { size, equations, constants } = system;
  const { graph, outputs } = equations;
  if (graph.needed(outputs).length + 4 * size > MOST_UNROLLED) return undefined;
  const source = new Source(graph);
  const each = (line: (i: number) => string): string => Array.from({ length: size }, (_, i) => line(i)).join("\n");
  const sum = (weights: number[], i: number): string =>
    `h * (${weights.map((weight, stage) => `${weight} * k${stage}_${i}`).join(" + ")})`;
  const stage = (weights: number[], index: number): string => {
    const [own, last] = [index + 1, index === STAGE_WEIGHTS.length - 1];
    const clock = `t = ${source.calling(system)}.readyAt(time + ${STAGE_TIMES[index]} * h);`;
    return [
      each((i) => `const x${own}_${i} = y${i} + ${sum(weights, i)}; let k${own}_${i};`),
      system.autonomous || last ? "" : clock,
      source.block(
        last ? outputs : outputs.slice(0, size),
        (i) => `x${own}_${i}`,
        (i) => (i < size ? `k${own}_${i}` : `endRates[${i}]`),
      ),
    ].join("\n");
  };
  const finish = (i: number): string => `{
    trial[${i}] = x5_${i}; trialRates[${i}] = k5_${i}; end[${i}] = x6_${i}; endRates[${i}] = k6_${i};
    error[${i}] = ${sum(ERROR_WEIGHTS, i)};
    const change = x6_${i} - y${i}, bend = h * k0_${i} - change, at = ${TERMS * i};
    terms[at] = y${i}; terms[at + 1] = change; terms[at + 2] = bend; terms[at + 3] = change - h * k6_${i} - bend;
    terms[at + 4] = ${sum(QUARTIC_WEIGHTS, i)};
  }`;
  return source.build(
    () => `function stages(time, h, { state, rates, end, endRates, trial, trialRates, error }, terms) {
      const c = ${source.calling(constants)};
      let t = time;
      ${each((i) => `const y${i} = state[${i}], k0_${i} = rates[${i}];`)}
      ${STAGE_WEIGHTS.map(stage).join("\n")}
      ${each(finish)}
    }`,
  );
}
