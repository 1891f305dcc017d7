import * as z from "zod/mini";
import { number, values } from "../link/shapes.ts";

/** As many as the palette has colours. */
export const MOST_CURVES = 7;

export const exploreShape = z.object({
  /** A curve's own values outrank those in `set`. One from a fit has the fit's `timeOrigin`, and ignores `set`. */
  curves: z
    .array(z.object({ model: z.string(), set: values, timeOrigin: z.optional(z.union([z.string(), z.number()])) }))
    .check(z.minLength(1), z.maxLength(MOST_CURVES)),
  set: values,
  until: z.number(),
  quantity: z.enum(["prevalence", "incidence", "cumulative"]),
  log: z.boolean(),
  intervention: z.object({ on: z.boolean(), from: z.number(), duration: z.number(), percent: z.number() }),
  capacity: number,
});

export const firstExplore: z.infer<typeof exploreShape> = {
  curves: [
    { model: "sir", set: {} },
    { model: "sir-delay", set: {} },
  ],
  set: {},
  until: 180,
  quantity: "prevalence",
  log: false,
  intervention: { on: false, from: 30, duration: 60, percent: 45 },
  capacity: 150_000,
};
