// What a link holds. Only shapes are checked here: the library checks the values, and its messages name the fault.
import * as z from "zod/mini";
import {
  absentMeanings,
  countingPeriods,
  dateOrders,
  kinds,
  triangleForms,
  weekSystems,
} from "../../src/data/options.ts";

export const viewNames = ["explore", "data", "model", "network"] as const;
/** As many as the palette has colours. */
export const MOST_CURVES = 7;
/** In a list of models, this stands for the one in the editor. */
export const EDITED_MODEL = "model.yaml";

const values = z.record(z.string(), z.number());
const text = z.optional(z.string());
const number = z.optional(z.number());
const flag = z.optional(z.boolean());

const explore = z.object({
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

const data = z.object({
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

const model = z.object({ text, until: z.number() });

const network = z.object({
  graph: z.enum(["grid", "mixture", "file"]),
  side: z.number(),
  neighbours: z.enum(["axial", "diamond", "square"]),
  reach: z.number(),
  nodes: z.number(),
  nearest: z.number(),
  /** The mixture's. A link may hold these beside a grid that has none. */
  longEdges: z.number(),
  gridLongEdges: number,
  weighted: flag,
  replay: number,
  transmission: z.number(),
  recovery: z.number(),
  waning: z.number(),
  paperDraws: flag,
  initialImmune: number,
  /** Labels, with commas between them. */
  immuneNodes: text,
  steps: z.number(),
  runs: z.number(),
  seed: z.number(),
});

/** A link leaves out each view that is as it first was. */
export const storedSettings = z.partial(z.object({ explore, data, model, network }));

export type ViewName = (typeof viewNames)[number];
export type Settings = Required<z.infer<typeof storedSettings>> & { view: ViewName };

export const firstSettings: Settings = {
  view: "explore",
  explore: {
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
  },
  data: { example: false, reading: {}, analysis: {} },
  model: { until: 200 },
  network: {
    graph: "mixture",
    side: 100,
    neighbours: "axial",
    reach: 1,
    nodes: 10_000,
    nearest: 4,
    longEdges: 0,
    transmission: 0.3,
    recovery: 0.05,
    waning: 0.01,
    steps: 49,
    runs: 20,
    seed: 1,
  },
};
