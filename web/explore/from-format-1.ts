// Explore's part of a link of format 1, which had one cut in transmission, and of a fit only its values and its origin.
import * as z from "zod/mini";
import { values } from "../link/shapes.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import type { Curve, PlannedMeasure } from "./settings.ts";

const oldShape = z.looseObject({
  curves: z.array(
    z.object({ model: z.string(), set: values, timeOrigin: z.optional(z.union([z.string(), z.number()])) }),
  ),
  intervention: z.object({ on: z.boolean(), from: z.number(), duration: z.number(), percent: z.number() }),
});

/** Settings of another shape are left for the check of the link to refuse. */
export function exploreFromFormat1(stored: unknown): unknown {
  const { data } = oldShape.safeParse(stored);
  if (!data) return stored;
  const { intervention, ...kept } = data;
  const { on, from, duration, percent } = intervention;
  const curves = kept.curves.map(({ model, set, timeOrigin: origin }): Curve => {
    if (origin === undefined) return { model, set };
    return { model, set: {}, fit: { estimates: set, origin, ...(typeof origin === "string" && { unit: "day" }) } };
  });
  const cut: PlannedMeasure = { kind: "reduce", amount: Number((percent / 100).toPrecision(15)), from, duration };
  const hasEdited = curves.some(({ model }) => model === EDITED_MODEL);
  if (hasEdited) cut.byParameter = true;
  return { ...kept, curves, measures: on ? [cut] : [], ...(hasEdited && { isAnyPrevalence: true }) };
}
