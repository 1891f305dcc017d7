// The arguments of each function of the root import that takes objects, in order.
import type * as Library from "../index.ts";
import {
  anything,
  callback,
  flag,
  having,
  isObject,
  listOf,
  nullable,
  number,
  object,
  oneOrMore,
  optional,
  options,
  recordOf,
  shape,
  type Shape,
  type Shapes,
  text,
  textOrNumber,
} from "./shapes.ts";
import {
  ageGroups,
  patches,
  changes,
  control,
  graph,
  model,
  modelOrName,
  numbers,
  parameters,
  series,
  seriesOrCounts,
  source,
  table,
  texts,
} from "./values.ts";

const limit = shape("a number above 0", (value) => typeof value === "number" && value > 0);
const limits = options<Library.DataLimits>({
  bytes: limit,
  unpackedBytes: limit,
  wholeBytes: limit,
  rowLength: limit,
  columns: limit,
  cells: limit,
  jsonValues: limit,
  nesting: limit,
  span: limit,
});
const file = { encoding: text, limits, sheet: textOrNumber, decimal: text, header: flag };
const rows = { ...file, where: recordOf(oneOrMore(text)), missing: texts };
const column = { column: text, kind: text, runningTotal: flag };
const data = {
  ...rows,
  ...column,
  dateColumn: text,
  reportColumn: text,
  region: text,
  by: text,
  imported: text,
  casesAre: text,
  mainland: flag,
  sum: flag,
  countBy: text,
  absent: text,
  asOf: textOrNumber,
  triangle: text,
  from: textOrNumber,
  to: textOrNumber,
  population: number,
  populations: source,
  dateOrder: text,
  weeks: text,
};
const dataOptions = options<Library.DataOptions>(data);
const regionsOptions = options<Library.RegionsOptions>({
  ...data,
  region: (value) => (Array.isArray(value) ? texts : text)(value),
});
const columnRequest = options<Library.ColumnRequest>(column);
const columns = listOf((value) => (isObject(value) ? columnRequest : text)(value));

const solving = { parameters, until: number, every: number };
const setting = {
  parameters,
  byGroup: recordOf((value) => (Array.isArray(value) ? numbers : parameters)(value)),
  atRisk: texts,
  startIn: texts,
};
const grouping = { ...setting, ageGroups, patches, stay: texts };

const estimation = { set: parameters, free: texts, noise: text };
const fitting = {
  ...estimation,
  noise: oneOrMore(text),
  weekday: flag,
  generationTime: number,
  generationSd: number,
  disease: text,
  surveys: listOf(
    options<Library.Survey>({
      date: textOrNumber,
      tested: number,
      positive: number,
      sensitivity: number,
      specificity: number,
    }),
  ),
  prior: recordOf(text),
  observe: texts,
  delay: listOf(textOrNumber),
  changeAt: listOf(textOrNumber),
  timeOrigin: textOrNumber,
  timeUnit: text,
  start: parameters,
  starts: number,
};
const fitOptions = options<Library.FitOptions>({
  ...fitting,
  intervals: flag,
  drift: flag,
  method: text,
  draws: number,
  chains: number,
  particles: number,
  seed: number,
});
const serial = { serialMean: number, serialSd: number, timeUnit: text };
const timings = {
  delay: textOrNumber,
  delayRange: numbers,
  reportDelay: textOrNumber,
  asOf: textOrNumber,
  timeUnit: text,
};
const rt = { ...serial, ...timings, serialTable: numbers, window: number };
const sharing = { borrow: flag, related: oneOrMore(series) };
const forecasting = { ...estimation, window: number, horizon: number, timeUnit: text };

const network: Shapes<Library.NetworkOptions> = {
  graph,
  side: number,
  neighbours: text,
  reach: number,
  wrap: flag,
  nodes: number,
  nearest: number,
  longEdges: number,
  mixture: listOf(
    having("a component as { mean, variance }", {
      mean: numbers,
      variance: numbers,
      correlation: optional(number),
      weight: optional(number),
    }),
  ),
  degree: number,
  rewiring: number,
  sameGraph: flag,
  weighted: flag,
  replay: number,
  transmission: number,
  recovery: number,
  waning: number,
  initialFraction: number,
  initialNodes: listOf(textOrNumber),
  initialCluster: number,
  atLeastOneCase: flag,
  initialImmune: number,
  immuneNodes: listOf(textOrNumber),
  distancing: number,
  distancingEdges: text,
  distancingFrom: textOrNumber,
  distancingTo: textOrNumber,
  timeOrigin: text,
  steps: number,
  runs: number,
  seed: number,
  lag: number,
  keepRuns: number,
  snapshots: (value) => (typeof value === "boolean" ? undefined : numbers(value)),
  equations: flag,
};
const networkOptions = options<Library.NetworkOptions>(network);

const subjects = new Map<unknown, Record<string, Shape>>([
  [
    "simulate",
    {
      models: listOf(model),
      options: options({
        parameters,
        until: number,
        tolerance: number,
        stochastic: flag,
        runs: number,
        method: text,
        step: number,
      }),
    },
  ],
  ["fit", { models: listOf(model), series: listOf(series), options: fitOptions }],
  ["forecast", { models: optional(listOf(modelOrName)), series: listOf(series), options: options(forecasting) }],
  ["network", { options: networkOptions }],
]);
const subject: Shape = (value) =>
  having("what to sweep, as { of, models, options }", { of: text, ...(isObject(value) && subjects.get(value.of)) })(
    value,
  );
const range = having("a list of values, or { min, max }", { min: number, max: number, log: optional(flag) });

const interval = having("a number, or { lower, upper }", {
  lower: number,
  upper: nullable(shape("a number or null", (value) => typeof value === "number")),
});
const durationList = listOf((value) => (typeof value === "number" ? number : interval)(value));
const outcomeCounts = having("a table from readTable, or series as { cases, deaths, admissions }", {
  cases: series,
  deaths: optional(series),
  admissions: optional(series),
});
const lineList = {
  start: text,
  asOf: text,
  count: text,
  from: textOrNumber,
  to: textOrNumber,
  dateOrder: text,
  weeks: text,
};
const runControl = options(control);

const networkSweepOptions = options<Library.NetworkSweepOptions>({ ...network, vary: recordOf(numbers) });
const theoryOptions = options<Library.TheoryOptions>({
  period: number,
  generationTime: number,
  R0: number,
  doubling: number,
  growthRate: number,
  peakCap: number,
  susceptible: number,
  initialFraction: number,
  laws: texts,
});

export const signatures = {
  simulate: { model, options: options<Library.SimulateOptions>({ ...solving, tolerance: number }) },
  simulateStochastic: {
    model,
    options: options<Library.StochasticOptions>({ ...solving, method: text, step: number, runs: number, seed: number }),
    control: runControl,
  },
  reproduction: { model, parameters: optional(parameters) },
  equilibria: { model, options: options({ parameters }) },

  withChanges: { model, changes, parameters: optional(parameters) },
  withAgeGroups: { model, groups: ageGroups, options: options<Library.AgeGroupOptions>(setting) },
  withGroups: { model, options: (value) => object(value) ?? options<Library.GroupOptions>(grouping)(value) },
  readPatches: {
    source,
    options: options<Library.ReadPatchesOptions>({
      mixing: source,
      gravity: options({ power: number, distance: number }),
      daytimeShare: number,
      migration: source,
      ageGroups,
    }),
  },
  withScenario: {
    model,
    scenarios: object,
    options: options<Library.WithScenarioOptions>({ ...grouping, name: text, changes }),
  },
  readScenarios: { text, options: options<Library.ReadScenariosOptions>({ open: callback }) },
  scenario: {
    source: (value) => (isObject(value) && "fits" in value ? anything : oneOrMore(model))(value),
    scenarios: object,
    options: options<Library.ScenarioOptions>({
      ...grouping,
      models: texts,
      from: textOrNumber,
      until: textOrNumber,
      every: number,
      watch: text,
      capacity: oneOrMore((value) => (isObject(value) ? recordOf(oneOrMore(number)) : number)(value)),
      totals: texts,
      find: text,
      draws: number,
      seed: number,
      tolerance: number,
    }),
    control: runControl,
  },

  readSeries: { source, options: dataOptions },
  inspectData: { source, options: dataOptions },
  readRegions: { source, options: regionsOptions },
  readRegionColumns: { source, options: regionsOptions, columns },
  readColumns: { source, options: dataOptions, columns },
  readTable: { source, options: options<Library.TableOptions>(rows) },
  numberColumn: { table, column: textOrNumber, options: options({ isCount: flag }) },

  fit: { model: oneOrMore(model), series: oneOrMore(series), options: fitOptions },
  fitInParallel: { model: oneOrMore(model), series: oneOrMore(series), options: fitOptions, control: runControl },
  fittedModel: {
    fit: having("one of a result's fits", {
      model: text,
      converged: flag,
      parameters: object,
      fixed: parameters,
      definition: object,
    }),
  },
  analyze: {
    series: oneOrMore(series),
    options: options<Library.AnalyzeOptions>({
      ...fitting,
      ...serial,
      reportDelay: textOrNumber,
      asOf: textOrNumber,
      models: listOf(model),
    }),
    control: runControl,
  },

  estimateRt: { series, options: options<Library.RtOptions>(rt) },
  rtByRegion: {
    series: listOf(series),
    options: options<Library.RtByRegionOptions>({ ...rt, borrow: flag }),
    control: runControl,
  },
  forecast: {
    series: oneOrMore(series),
    options: options<Library.ForecastOptions>({
      ...forecasting,
      reportDelay: textOrNumber,
      asOf: textOrNumber,
      model: modelOrName,
      ...sharing,
    }),
    control: runControl,
  },
  backtest: {
    series: oneOrMore(series),
    options: options<Library.BacktestOptions>({
      ...forecasting,
      reportDelay: textOrNumber,
      asOf: textOrNumber,
      models: listOf(modelOrName),
      ...sharing,
      realTime: flag,
      firstOrigin: textOrNumber,
      lastOrigin: textOrNumber,
      every: number,
    }),
    control: runControl,
  },

  durations: {
    observed: (value: unknown) => (isObject(value) && "header" in value ? table : durationList)(value),
    options: options<Library.DurationsOptions>({
      ...lineList,
      resolution: number,
      column: text,
      event: text,
      lower: text,
      upper: text,
      end: text,
      complete: flag,
      blank: text,
    }),
  },
  severity: {
    data: (value: unknown) => (isObject(value) && "header" in value ? table : outcomeCounts)(value),
    options: options<Library.SeverityOptions>({
      ...lineList,
      deaths: text,
      admissions: text,
      outcome: text,
      died: oneOrMore(textOrNumber),
      outcomeDate: text,
      delay: textOrNumber,
      admissionDelay: textOrNumber,
      period: number,
      timeUnit: text,
    }),
  },
  exponent: {
    series: oneOrMore(seriesOrCounts),
    options: options<Library.ExponentOptions>({ against: text, activeDays: number, split: textOrNumber }),
  },
  fractal: {
    series: oneOrMore(series),
    options: options<Library.FractalOptions>({ minCases: number, dayZeroCases: number }),
  },
  theory: { options: (value) => object(value) ?? theoryOptions(value) },
  reproduce: {
    options: options<Library.ReproduceOptions>({
      paper: text,
      seed: number,
      runs: number,
      data: options<Library.PaperData>({
        jhuApril: source,
        jhuSeptember: source,
        populations: source,
        bombay: source,
        hpv: source,
      }),
    }),
    control: runControl,
  },

  readGraph: { source, options: options<Library.GraphFileOptions>({ ...file, dateOrder: text, columnRoles: texts }) },
  startNetworkRun: { options: networkOptions, index: optional(number) },
  simulateNetwork: { options: networkOptions, control: runControl },
  sweepNetwork: { options: (value) => object(value) ?? networkSweepOptions(value), control: runControl },
  situation: {
    series: oneOrMore(series),
    options: options<Library.SituationOptions>({
      ...timings,
      generationTime: number,
      generationSd: number,
      generationRange: numbers,
      disease: text,
      horizon: number,
      borrow: flag,
    }),
    control: runControl,
  },
  sweep: {
    subject,
    options: options<Library.SweepOptions>({
      vary: recordOf((value) => (Array.isArray(value) ? numbers : range)(value)),
      design: text,
      points: number,
      samples: number,
      seed: number,
      keepRuns: number,
      onRow: callback,
    }),
    control: runControl,
  },
} satisfies { [Name in keyof typeof Library]?: Record<string, Shape> };
