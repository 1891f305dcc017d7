import { TERMS } from "../../numerics/steppers/stepper.ts";
import type { Probe } from "../probe.ts";
import type { Step } from "../step.ts";
import type { System } from "../system.ts";
import { MOST_UNROLLED, Source } from "./generate.ts";
import type { Id } from "./graph.ts";

/** The lines that read `outputs` at the time `t`: `before` once for a step, and `each` for every time. */
function probeLines(
  source: Source,
  system: System,
  step: Step,
  outputs: readonly Id[],
  target: (index: number) => string,
): { before: string; each: string } {
  const needed = system.equations.graph.needed(outputs).map((id) => system.equations.graph.nodes[id]);
  const slots = needed.flatMap(({ op, value }) => (op === "state" ? value : []));
  const isTimed = needed.some(({ op }) => op === "time" || op === "input");
  const terms = (slot: number): string[] =>
    Array.from({ length: TERMS }, (_, term) => `${source.calling(step.interpolant)}[${slot * TERMS + term}]`);
  const interpolation = (slot: number): string => {
    const [a, b, c, d, e] = terms(slot);
    return `const y${slot} = ${a} + theta * (${b} + rest * (${c} + theta * (${d} + rest * ${e})));`;
  };
  const span = source.calling(step);
  return {
    before: `const c = ${source.calling(system.constants)}, from = ${span}.from, length = ${span}.to - from;`,
    each: [
      "const theta = length > 0 ? (t - from) / length : 0, rest = 1 - theta;",
      isTimed ? `t = ${source.calling(system)}.readyAt(t);` : "",
      ...slots.map(interpolation),
      source.block(outputs, (slot) => `y${slot}`, target),
    ].join("\n"),
  };
}

const isSmall = ({ equations }: System, outputs: readonly Id[]): boolean =>
  equations.graph.needed(outputs).length <= MOST_UNROLLED;

/** `Probe.at` with the interpolation written out. Nothing if the outputs are many or the host forbids it. */
export function unrolledAt(
  system: System,
  step: Step,
  outputs: readonly Id[],
  out: Float64Array,
): Probe["at"] | undefined {
  if (!isSmall(system, outputs)) return undefined;
  const source = new Source(system.equations.graph);
  return source.build(() => {
    const { before, each } = probeLines(source, system, step, outputs, (index) => `${source.calling(out)}[${index}]`);
    return `function at(t) {\n${before}\n${each}\n}`;
  });
}

/** The same for `Probe.along`. */
export function unrolledAlong(system: System, step: Step, outputs: readonly Id[]): Probe["along"] | undefined {
  if (!isSmall(system, outputs)) return undefined;
  const source = new Source(system.equations.graph);
  return source.build(() => {
    const { before, each } = probeLines(source, system, step, outputs, (index) => `column${index}[row] = out${index}`);
    return `function along(times, first, last, columns) {
      ${before}
      ${outputs.map((_, index) => `const column${index} = columns[${index}];`).join("\n")}
      let ordinary = true;
      for (let row = first; row < last; row++) {
        let t = times[row]${outputs.map((_, index) => `, out${index}`).join("")};
        ${each}
        ${outputs.map((_, index) => `if (!(out${index} >= 0 && out${index} < Infinity)) ordinary = false;`).join("\n")}
      }
      return ordinary;
    }`;
  });
}
