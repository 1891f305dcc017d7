import type { Expression, LawCall } from "./expression.ts";
import type { Division } from "./strata/division.ts";

/** A prior for a parameter, such as `lognormal(2.5, 1)`. */
export interface Prior {
  distribution: string;
  arguments: number[];
}

export const PARAMETER_ROLES = [
  "population",
  "seed",
  "transmission",
  "period",
  "variation",
  "moment",
  "severity",
  "vectors",
  "other",
] as const;
export type ParameterRole = (typeof PARAMETER_ROLES)[number];

export interface Parameter {
  name: string;
  /** A number, or a formula in other parameters that it follows unless it is set. */
  value: Expression;
  min?: number;
  max?: number;
  /** Whether it takes whole numbers only. */
  whole?: boolean;
  /** Whether a fit estimates it unless it is set. */
  fit: boolean;
  /** What it means to a fit, where its name does not say. */
  role?: ParameterRole;
  /** Whether a fit lets it follow a smooth path, of estimated size. Its value is then that at the start. */
  drift?: boolean;
  unit?: string;
  description?: string;
  prior?: Prior;
  /**
   * Its value over time, where that is not constant. Here its own name stands for `value`, which is still what
   * initial counts and R0 use.
   */
  course?: Expression;
  /** Whether it only repeats infections that were fitted. Who infects whom is then read as if it were 0. */
  replays?: boolean;
}

export interface Compartment {
  name: string;
  initial: Expression;
  /** The order of its Caputo derivative, if it has one. */
  order?: Expression;
}

/** People moving: at a `rate` (people per unit of time), or `after` a time spent in `from`. */
export type Flow = {
  name: string;
  /** Empty for a sink. */
  to: { compartment: string; share: Expression }[];
} & ({ from?: string; rate: Expression; after?: undefined } | { from: string; after: LawCall; rate?: undefined });

/** A switch that is 0 at first, becomes 1 when `on` holds, and 0 again when `off` holds. */
export interface Trigger {
  name: string;
  on: Expression;
  off?: Expression;
}

/** A flow or a level that plans are judged by, in words. */
export interface Outcome {
  name: string;
  /** Such as "hospital beds". */
  label: string;
  /** The words for a level's sum over time, such as "bed-days". */
  total?: string;
}

/** What links a model in groups to the one that it was made from. */
export interface Strata {
  /** The names of its dimensions, such as "patch" and "age". */
  dimensions: string[];
  /** Each group, with its own name for each value that differs between groups. */
  groups: { name: string; names: Record<string, string> }[];
  /** With several dimensions: each patch, age group and so on, with the names of its totals and the groups in it. */
  margins: { dimension: string; name: string; names: Record<string, string>; members: number[] }[];
  /** The original compartments and flows, which are now totals over the groups. */
  compartments: string[];
  flows: string[];
  /** The parameter that multiplies the contact matrix. */
  scale: string;
  /** The defined values that are only steps in mixing, and the flows of migration. Neither is reported. */
  workings: string[];
  moves: string[];
  /** The model before it was divided. */
  plain: Model;
  /** What makes this model from that one. Absent once it has been changed in any other way. */
  division?: Division;
}

/** A checked model. It is plain data that survives JSON, and is never changed: a transformation makes a new one. */
export interface Model {
  name: string;
  description?: string;
  start: number;
  /** Each comes after those that its value uses. */
  parameters: Parameter[];
  compartments: Compartment[];
  definitions: { name: string; value: Expression }[];
  flows: Flow[];
  triggers: Trigger[];
  /** What data are compared with: a flow for incidence, and a compartment or defined value for prevalence. */
  observe: { incidence?: string; prevalence?: string };
  /** What scenarios report beside infections. The first level is the one that they watch. */
  outcomes?: Outcome[];
  /** Simpler catalogue models that are special cases, with our parameters as formulas in theirs. Others keep their names. */
  contains: { model: string; parameters: Record<string, Expression> }[];
  /** What a transformation found doubtful. Every run of the model repeats it. */
  warnings?: string[];
  /** How it was divided into groups, if it was. */
  strata?: Strata;
}
