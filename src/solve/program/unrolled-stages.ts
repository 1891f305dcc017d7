import {
  ERROR_WEIGHTS,
  QUARTIC_WEIGHTS,
  STAGE_TIMES,
  STAGE_WEIGHTS,
} from "../../numerics/steppers/explicit-tableau.ts";
import type { Stages, StepArrays } from "../../numerics/steppers/runge-kutta.ts";
import { TERMS } from "../../numerics/steppers/stepper.ts";
import type { System } from "../system.ts";
import { MOST_UNROLLED, Source } from "./generate.ts";

const each = (count: number, line: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

const sum = (weights: number[], i: number): string =>
  `h * (${weights.map((weight, stage) => `${weight} * k${stage}_${i}`).join(" + ")})`;

/** The point of a stage, with the newest rates added last. */
function point(weights: number[], i: number): string {
  const newest = weights.length - 1;
  const earlier = newest > 0 ? ` + ${sum(weights.slice(0, newest), i)}` : "";
  return `y${i}${earlier} + h * ${weights[newest]} * k${newest}_${i}`;
}

/** `Allowance.errorRatio`, without the terms whose share is zero. */
function errorRatio(source: Source, { allowance, width }: System): string {
  const { ownShares, fewShares, levelShares, floors, ceilings } = allowance;
  const scale = (i: number): string => {
    const terms = [
      [ownShares[i], `Math.max(Math.abs(y${i}), Math.abs(x6_${i}))`],
      [fewShares[i], "few"],
      [levelShares[i], `Math.min(level, ${source.calling(ceilings)}[${i}])`],
      [ownShares[i] + levelShares[i], "rounding"],
    ].flatMap(([share, value]) => (share === 0 ? [] : share === 1 ? value : `${share} * ${value}`));
    return [`${source.calling(floors)}[${i}]`, ...terms].join(" + ");
  };
  return `const { strictness, fewest, blur } = ${source.calling(allowance)};
    const level = Math.max(rates[${width - 2}], endRates[${width - 2}]), few = Math.min(level, fewest);
    const rounding = blur * Math.abs(endRates[${width - 1}]);
    return Math.max(${each(floors.length, (i) => `Math.abs(${sum(ERROR_WEIGHTS, i)}) * (strictness / (${scale(i)})),`)} 0);`;
}

/**
 * A whole explicit step as one function, in which every unknown is a local variable. It does the arithmetic of the
 * looped stages in the same order, so the results are identical. Nothing if the model is large or the host forbids it.
 */
export function unrolledStages(system: System, arrays: StepArrays): Stages | undefined {
  const { size, width, equations, constants } = system;
  const { graph, outputs } = equations;
  if (graph.needed(outputs).length + 4 * size > MOST_UNROLLED) return undefined;
  const source = new Source(graph);
  const stage = (weights: number[], index: number): string => {
    const [own, last] = [index + 1, index === STAGE_WEIGHTS.length - 1];
    const clock = `t = ${source.calling(system)}.readyAt(time + ${STAGE_TIMES[index]} * h);`;
    return [
      each(size, (i) => `const x${own}_${i} = ${point(weights, i)}; let k${own}_${i};`),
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
    const change = x6_${i} - y${i}, bend = h * k0_${i} - change, at = ${TERMS * i};
    interpolant[at] = y${i}; interpolant[at + 1] = change; interpolant[at + 2] = bend; interpolant[at + 3] = change - h * k6_${i} - bend;
    interpolant[at + 4] = ${sum(QUARTIC_WEIGHTS, i)};
  }`;
  const names = Object.entries({ ...arrays, c: constants }).map(
    ([name, array]) => `${name} = ${source.calling(array)}`,
  );
  return source.build(
    () => `{
      attempt(time, h) {
        const ${names.join(", ")};
        let t = time;
        ${each(size, (i) => `const y${i} = state[${i}], k0_${i} = rates[${i}];`)}
        ${STAGE_WEIGHTS.map(stage).join("\n")}
        ${each(size, finish)}
        ${errorRatio(source, system)}
      },
      commit() {
        const ${names.join(", ")};
        ${each(size, (i) => `state[${i}] = end[${i}];`)}
        ${each(width, (i) => `rates[${i}] = endRates[${i}];`)}
      },
    }`,
  );
}
