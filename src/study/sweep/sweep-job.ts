import { InputError } from "../../errors/input-error.ts";
import { savedNotices } from "../../errors/saved-notices.ts";
import type { Job } from "../../numerics/jobs.ts";
import { nameValues, pointsOf, type Design } from "./design.ts";
import type { Reading } from "./subject.ts";
import { subjectOf, type SweepSubject } from "./subjects/subject-table.ts";

export interface SweepPlan {
  subject: SweepSubject;
  design: Design;
}

/** A run's factor values, with its readings or the reason that it has none. */
export type RunResult = { values: number[] } & ({ readings: Reading[] } | { failure: string });

/** Task n is case ⌊n / points⌋ at point n mod points. One impossible run is recorded, and does not end the sweep. */
export const sweepJob: Job<SweepPlan, number, RunResult> = {
  name: "sweep",
  isRebuilt: ({ subject }) => subject.of === "simulate" && subject.models.some(({ strata }) => strata),
  prepare({ subject: options, design }) {
    const subject = subjectOf(options, design.seed);
    const valuesAt = pointsOf(design);
    return async (task) => {
      const values = valuesAt(task % design.size);
      try {
        return { values, readings: await subject.run(Math.floor(task / design.size), nameValues(design, values)) };
      } catch (error) {
        if (error instanceof InputError) return { values, failure: error.text };
        throw error;
      }
    };
  },
  migrate(saved) {
    if ("failure" in saved || saved.readings.every(({ concerns }) => concerns)) return undefined;
    const readings = saved.readings as (Reading & { warnings: string[] })[];
    return {
      ...saved,
      readings: readings.map(({ warnings, ...reading }) => ({ ...reading, concerns: savedNotices(warnings) })),
    };
  },
};
