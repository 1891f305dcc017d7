import * as z from "zod/mini";
import {
  absentMeanings,
  caseScopes,
  countingPeriods,
  dateOrders,
  kinds,
  triangleForms,
  weekSystems,
} from "../../src/data/options.ts";
import { fitMethods } from "../../src/infer/fit/options.ts";
import { flag, number, text, values } from "../link/shapes.ts";

/** So many regions are estimated within seconds, so without a `region` they are all shown. */
export const MOST_UNASKED = 25;

const texts = z.optional(z.array(z.string()));
const kind = z.optional(z.enum(kinds));
/** The two ends of a 95% interval. */
const range = z.optional(z.object({ low: number, high: number }));

export const dataShape = z.object({
  /** The name of the file that these settings are for. */
  file: text,
  example: z.boolean(),
  reading: z.object({
    sheet: text,
    column: text,
    dateColumn: text,
    reportColumn: text,
    /** Or "all". */
    region: text,
    by: text,
    imported: text,
    casesAre: z.optional(z.enum(caseScopes)),
    where: z.optional(z.record(z.string(), z.union([z.string(), z.array(z.string())]))),
    mainland: flag,
    sum: flag,
    countBy: z.optional(z.enum(countingPeriods)),
    absent: z.optional(z.enum(absentMeanings)),
    asOf: text,
    triangle: z.optional(z.enum(triangleForms)),
    kind,
    from: text,
    to: text,
    population: number,
    dateOrder: z.optional(z.enum(dateOrders)),
    decimal: z.optional(z.enum([".", ","])),
    weeks: z.optional(z.enum(weekSystems)),
    encoding: text,
    missing: texts,
  }),
  analysis: z.object({
    models: texts,
    set: z.optional(values),
    generationTime: number,
    noise: text,
    serialMean: number,
    serialSd: number,
    timeUnit: z.optional(z.enum(["day", "week"])),
    disease: text,
    generationSd: number,
    generationRange: range,
    delay: text,
    delayRange: range,
    reportDelay: text,
    horizon: number,
    borrow: flag,
    surveys: z.optional(
      z.array(z.object({ date: text, tested: number, positive: number, sensitivity: number, specificity: number })),
    ),
    observe: text,
    /** Series that are fitted beside the first, which has its own `observe`, `delay` and `noise`. */
    further: z.optional(z.array(z.object({ column: z.string(), kind, observe: text, delay: text, noise: text }))),
    free: texts,
    prior: z.optional(z.record(z.string(), z.string())),
    start: z.optional(values),
    starts: number,
    changeAt: texts,
    timeOrigin: text,
    weekday: flag,
    /** With either of these the models are fitted by themselves, as by `fit`. */
    drift: flag,
    method: z.optional(z.enum(fitMethods)),
    draws: number,
    chains: number,
    particles: number,
    seed: number,
  }),
});

export type DataSettings = z.infer<typeof dataShape>;
export type ReadingSettings = DataSettings["reading"];
export type AnalysisSettings = DataSettings["analysis"];

export const firstData: DataSettings = { example: false, reading: {}, analysis: {} };
