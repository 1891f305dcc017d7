import * as z from "zod/mini";
import {
  absentMeanings,
  countingPeriods,
  dateOrders,
  kinds,
  triangleForms,
  weekSystems,
} from "../../src/data/options.ts";
import { flag, number, text, values } from "../link/shapes.ts";

export const dataShape = z.object({
  /** The name of the file that these settings are for. */
  file: text,
  example: z.boolean(),
  reading: z.object({
    sheet: text,
    column: text,
    dateColumn: text,
    region: text,
    where: z.optional(z.record(z.string(), z.string())),
    mainland: flag,
    sum: flag,
    countBy: z.optional(z.enum(countingPeriods)),
    absent: z.optional(z.enum(absentMeanings)),
    asOf: text,
    triangle: z.optional(z.enum(triangleForms)),
    kind: z.optional(z.enum(kinds)),
    from: text,
    to: text,
    population: number,
    dateOrder: z.optional(z.enum(dateOrders)),
    decimal: z.optional(z.enum([".", ","])),
    weeks: z.optional(z.enum(weekSystems)),
    encoding: text,
    missing: text,
  }),
  analysis: z.object({
    models: z.optional(z.array(z.string())),
    set: z.optional(values),
    generationTime: number,
    noise: text,
    serialMean: number,
    serialSd: number,
    timeUnit: z.optional(z.enum(["day", "week"])),
  }),
});

export const firstData: z.infer<typeof dataShape> = { example: false, reading: {}, analysis: {} };
