import type { Tasks } from "../../numerics/jobs.ts";

/** The tasks whose indices are wanted, without an array to hold them. */
export function selectTasks<Task>(tasks: Tasks<Task>, wanted: (index: number) => boolean): Tasks<Task> {
  let length = 0;
  for (let index = 0; index < tasks.length; index++) if (wanted(index)) length++;
  return {
    length,
    *[Symbol.iterator]() {
      let index = 0;
      for (const task of tasks) if (wanted(index++)) yield task;
    },
  };
}
