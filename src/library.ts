// The root import as it is published: index.ts, with arguments checked for callers whom no compiler guards,
// and with messages that name options as the library does.
// The types and their documentation are those of index.ts.
import { InputError } from "./errors/input-error.ts";
import type { Notice } from "./errors/notice.ts";
import { asLibraryOption, wordOptions } from "./errors/option.ts";
import * as library from "./index.ts";
import type { Shape } from "./library/shapes.ts";
import { signatures } from "./library/signatures.ts";

export * from "./index.ts";

type Name = keyof typeof signatures;

const worded = <Data>(data: Data): Data => wordOptions(data, asLibraryOption);

/** For a result whose only messages are its notices, where a search of all its parts would cost as much as the work. */
const wordedNotices = <Data extends { concerns: Notice[]; warnings: string[] }>(data: Data): Data =>
  data.concerns.every(({ options }) => options.length === 0)
    ? data
    : { ...data, concerns: worded(data.concerns), warnings: worded(data.warnings) };

function checked<Given extends unknown[], Result>(
  name: Name,
  run: (...given: Given) => Result,
  word: (result: Result) => Result = worded,
): typeof run {
  const shapes = Object.entries<Shape>(signatures[name]);
  return (...given) => {
    for (let index = 0; index < shapes.length; index++) {
      const fault = shapes[index][1](given[index]);
      if (fault) throw new InputError(`In ${name}, ${shapes[index][0]}${fault}`);
    }
    return word(run(...given));
  };
}

/** A fault rejects the promise, as any other would. */
function checkedAsync<Given extends unknown[], Result>(
  name: Name,
  run: (...given: Given) => Promise<Result>,
): typeof run {
  const start = checked(name, run);
  return async (...given) => worded(await start(...given));
}

const sweepWithWordedRows: typeof library.sweep = (subject, options, control) => {
  const onRow = options?.onRow;
  return library.sweep(subject, onRow ? { ...options, onRow: (row) => onRow(worded(row)) } : options, control);
};

// The annotations let a bundler drop what a page does not use.
export const analyze = /* @__PURE__ */ checkedAsync("analyze", library.analyze);
export const backtest = /* @__PURE__ */ checkedAsync("backtest", library.backtest);
export const durations = /* @__PURE__ */ checked("durations", library.durations);
export const equilibria = /* @__PURE__ */ checked("equilibria", library.equilibria);
export const estimateRt = /* @__PURE__ */ checked("estimateRt", library.estimateRt);
export const exponent = /* @__PURE__ */ checked("exponent", library.exponent);
export const fit = /* @__PURE__ */ checked("fit", library.fit);
export const fitInParallel = /* @__PURE__ */ checkedAsync("fitInParallel", library.fitInParallel);
export const fittedModel = /* @__PURE__ */ checked("fittedModel", library.fittedModel);
export const forecast = /* @__PURE__ */ checkedAsync("forecast", library.forecast);
export const fractal = /* @__PURE__ */ checked("fractal", library.fractal);
export const inspectData = /* @__PURE__ */ checkedAsync("inspectData", library.inspectData);
export const numberColumn = /* @__PURE__ */ checked("numberColumn", library.numberColumn);
export const readColumns = /* @__PURE__ */ checkedAsync("readColumns", library.readColumns);
export const readGraph = /* @__PURE__ */ checkedAsync("readGraph", library.readGraph);
export const readRegionColumns = /* @__PURE__ */ checkedAsync("readRegionColumns", library.readRegionColumns);
export const readRegions = /* @__PURE__ */ checkedAsync("readRegions", library.readRegions);
export const readScenarios = /* @__PURE__ */ checkedAsync("readScenarios", library.readScenarios);
export const readSeries = /* @__PURE__ */ checkedAsync("readSeries", library.readSeries);
export const readTable = /* @__PURE__ */ checkedAsync("readTable", library.readTable);
export const reproduce = /* @__PURE__ */ checkedAsync("reproduce", library.reproduce);
export const reproduction = /* @__PURE__ */ checked("reproduction", library.reproduction);
export const rtByRegion = /* @__PURE__ */ checkedAsync("rtByRegion", library.rtByRegion);
export const scenario = /* @__PURE__ */ checkedAsync("scenario", library.scenario);
export const severity = /* @__PURE__ */ checked("severity", library.severity);
export const simulate = /* @__PURE__ */ checked("simulate", library.simulate, wordedNotices);
export const simulateNetwork = /* @__PURE__ */ checkedAsync("simulateNetwork", library.simulateNetwork);
export const simulateStochastic = /* @__PURE__ */ checkedAsync("simulateStochastic", library.simulateStochastic);
export const startNetworkRun = /* @__PURE__ */ checked("startNetworkRun", library.startNetworkRun);
export const situation = /* @__PURE__ */ checkedAsync("situation", library.situation);
export const sweep = /* @__PURE__ */ checkedAsync("sweep", sweepWithWordedRows);
export const sweepNetwork = /* @__PURE__ */ checkedAsync("sweepNetwork", library.sweepNetwork);
export const theory = /* @__PURE__ */ checked("theory", library.theory);
export const readPatches = /* @__PURE__ */ checked("readPatches", library.readPatches);
export const withGroups = /* @__PURE__ */ checked("withGroups", library.withGroups);
export const withAgeGroups = /* @__PURE__ */ checked("withAgeGroups", library.withAgeGroups);
export const withChanges = /* @__PURE__ */ checked("withChanges", library.withChanges);
export const withScenario = /* @__PURE__ */ checked("withScenario", library.withScenario);
