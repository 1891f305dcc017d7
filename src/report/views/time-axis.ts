import type { Axis } from "../chart.ts";

/** An axis for times like this one: dates, or a file's own numbers. */
export function timeAxisFor(time: string | number, label: string): Axis {
  return { label, scale: typeof time === "string" ? "date" : "linear" };
}
