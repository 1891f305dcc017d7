import * as z from "zod/mini";
import { flag, number, text, values } from "../link/shapes.ts";

/** As many as the palette has colours. */
export const MOST_CURVES = 7;
export const MOST_MEASURES = 6;

/** What a link keeps of a fit: never its data, its draws or the infections that it found. */
const fitShape = z.object({
  /** Finds the whole fit, in the tab that sent it. */
  key: text,
  /** What the data are called. */
  source: text,
  /** Absent for a fit with drift, which is nothing without its fitted infections. */
  estimates: z.optional(values),
  /** The fitted model's file, unless it is the catalogue's. */
  text,
  supported: flag,
  origin: z.union([z.string(), z.number()]),
  /** The end of the data, in time since the origin. */
  end: number,
  unit: text,
});

/** A scenario file's measure. Its times count from the chart's start, and its trigger is two levels of one value. */
const measureShape = z.object({
  kind: z.enum(["reduce", "to", "factor", "vaccinate", "import"]),
  amount: z.number(),
  /** What "to" and "factor" change. */
  parameter: text,
  from: z.number(),
  duration: number,
  rampUp: number,
  trigger: z.optional(z.object({ watch: z.string(), above: z.number(), below: number })),
  efficacy: number,
  coverage: number,
  delay: number,
  waning: number,
  /** In the editor's model, a cut from a link of format 1 acts on the parameter that measures transmission. */
  byParameter: flag,
});

const comparisonShape = z.object({
  /** A curve's own values outrank those in `set`. One that is `apart`, or from a fit, ignores `set`. */
  curves: z
    .array(z.object({ model: z.string(), set: values, apart: flag, fit: z.optional(fitShape) }))
    .check(z.minLength(1), z.maxLength(MOST_CURVES)),
  set: values,
  until: z.number(),
  quantity: z.enum(["prevalence", "incidence", "cumulative"]),
  log: z.boolean(),
  measures: z.array(measureShape).check(z.maxLength(MOST_MEASURES)),
  /** For the people infected. */
  capacity: number,
  /** In a link of format 1, `capacity` is for the prevalence of the editor's model, whatever that counts. */
  isAnyPrevalence: flag,
  /** For other values, by name. */
  capacities: z.optional(values),
  /** A compartment, defined value or flow to draw in place of the quantity. */
  watch: text,
  /** The curve that the sliders move, if not all. */
  applyTo: number,
});

export const exploreShape = z.extend(comparisonShape, {
  /** What was here before a fit was sent. */
  aside: z.optional(comparisonShape),
  /** Whether the editor's model is to take the next place that falls free. */
  waiting: flag,
});

export type Explore = z.infer<typeof exploreShape>;
export type Curve = Explore["curves"][number];
export type LinkedFit = z.infer<typeof fitShape>;
export type PlannedMeasure = z.infer<typeof measureShape>;

export const firstExplore: Explore = {
  curves: [
    { model: "sir", set: {} },
    { model: "sir-delay", set: {} },
  ],
  set: {},
  until: 180,
  quantity: "prevalence",
  log: false,
  measures: [],
  capacity: 150_000,
};

/** The changes that leave nothing of the present settings. */
export function inPlaceOf(present: Explore, next: Explore): Explore {
  return { ...Object.fromEntries(Object.keys(present).map((key) => [key, undefined])), ...next };
}
