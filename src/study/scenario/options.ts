import type { SettingOptions } from "../../solve/setting.ts";

export const SEARCHES = ["weakest", "latest"] as const;

/** A number is a capacity for the watched value. Any value can have one or several, by its name. */
export type Capacities =
  | number
  | Record<string, number | readonly number[]>
  | readonly (number | Record<string, number | readonly number[]>)[];

/** With several models, a name in `parameters` applies to those that have it. Times may be dates where there is a time origin. */
export interface ScenarioOptions extends SettingOptions {
  /** With a fit: which of its models to use. By default, those that the data support. */
  models?: readonly string[];
  /** When outcomes start to count. By default, at the start; with a fit, at the end of its data or the first measure. */
  from?: number | string;
  /** The last time. By default, 365 after the start, or after the end of a fit's data. */
  until?: number | string;
  /** The time between the points of a curve, 1 by default. It has no effect on any outcome. */
  every?: number;
  /** The compartment, defined value or flow whose peak matters. By default, the first with a capacity, or else the model's own choice. */
  watch?: string;
  /** The most that values should reach, as in `5000`, `[5000, 7000]` or `{ beds: 5000, intensiveCare: 400 }`. */
  capacity?: Capacities;
  /** Flows, defined values or compartments to total, beyond the model's `outcomes`. A level is summed over time. */
  totals?: readonly string[];
  /** Search each scenario for the weakest strength, or the latest start, that keeps within every capacity. */
  find?: (typeof SEARCHES)[number];
  /** With a fit: the sets of parameters behind each interval, 400 by default, or all that a fit with drift holds. With 0 there are no intervals. */
  draws?: number;
  seed?: number;
  /** As in `simulate`. */
  tolerance?: number;
}
