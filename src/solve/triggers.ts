import { firstWhere } from "../numerics/roots.ts";
import { Probe } from "./probe.ts";
import type { Program } from "./program/compile.ts";
import type { Step } from "./step.ts";
import type { System } from "./system.ts";

/** How many points of each step are looked at, so that a level passed only briefly is still seen. */
const LOOKS = 12;

/** Watches the conditions that turn triggers on and off. */
export class Triggers {
  private readonly system: System;
  private readonly program: Program;
  private readonly probe: Probe;
  private readonly conditions: Float64Array;

  constructor(system: System, step: Step) {
    const { triggers } = system.equations;
    this.system = system;
    const conditions = triggers.flatMap(({ on, off }) => [on, off]);
    this.program = system.program(conditions);
    this.probe = new Probe(system, step, conditions);
    this.conditions = this.probe.out;
  }

  /** The first trigger whose condition to change holds, or −1. One stays on while both of its conditions hold. */
  private due(): number {
    const { system, conditions } = this;
    return system.equations.triggers.findIndex(({ latch }, index) =>
      system.constants[latch] === 0 ? conditions[2 * index] : conditions[2 * index + 1] && !conditions[2 * index],
    );
  }

  dueAt(time: number, state: Float64Array): number {
    this.system.evaluate(this.program, time, state, this.conditions);
    return this.due();
  }

  /** The first time in a step at which a trigger is due to change. */
  firstIn(step: Step): { time: number; trigger: number } | undefined {
    const dueAt = (time: number): number => {
      this.probe.at(time);
      return this.due();
    };
    for (let look = 1, low = step.from; look <= LOOKS; look++) {
      const high = step.from + ((step.to - step.from) * look) / LOOKS;
      if (dueAt(high) < 0) {
        low = high;
        continue;
      }
      const time = firstWhere((moment) => dueAt(moment) >= 0, low, high);
      return { time, trigger: dueAt(time) };
    }
    return undefined;
  }
}
