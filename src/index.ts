// Shared by every part
export { InputError, type Place } from "./errors/input-error.ts";
export type { Notice } from "./errors/notice.ts";
export type { Estimate } from "./numerics/estimate.ts";
export type { Job, RunControl, Runner, Tasks } from "./numerics/jobs.ts";
export type { Random } from "./numerics/random.ts";

// Models
export { builtinModel, builtinModelNames, builtinModelText } from "./model/catalogue.ts";
export type { Model } from "./model/model.ts";
export { parseModel } from "./model/parse-model.ts";

// Solving
export { equilibria, type Equilibria, type Equilibrium } from "./solve/equilibria.ts";
export { reproduction, type Reproduction } from "./solve/reproduction.ts";
export { simulate, type SimulateOptions, type Simulation, type SimulationSummary } from "./solve/simulate.ts";
export {
  simulateStochastic,
  type Band,
  type StochasticOptions,
  type StochasticSimulation,
} from "./solve/stochastic/simulate-stochastic.ts";

// Changes, age groups and scenarios
export type { AgeGroups } from "./data/groups/age-groups.ts";
export type { Patches } from "./data/groups/patches.ts";
export { readPatches, type ReadPatchesOptions } from "./data/groups/read-patches.ts";
export { readAgeGroups } from "./data/groups/read-age-groups.ts";
export { withChanges, type Change } from "./model/measures/changes.ts";
export type { Measure } from "./model/measures/measure.ts";
export { readScenarios, type ReadScenariosOptions } from "./model/measures/read-scenarios.ts";
export type { Scenarios } from "./model/measures/scenarios.ts";
export { withAgeGroups, withGroups, type AgeGroupOptions, type GroupOptions } from "./solve/with-groups.ts";
export { withScenario, type WithScenarioOptions } from "./solve/setting.ts";
export type { ScenarioOptions } from "./study/scenario/options.ts";
export type { ScenarioModel, ScenarioOutcome, ScenarioResult } from "./study/scenario/result.ts";
export { scenario } from "./study/scenario/scenario.ts";

// Data
export type { Content, NamedFile, Source } from "./data/bytes/source.ts";
export type { DataLimits } from "./data/limits.ts";
export type { ColumnRequest, DataOptions, RegionsOptions, TableOptions } from "./data/options.ts";
export {
  inspectData,
  readColumns,
  readRegionColumns,
  readRegions,
  readSeries,
  type AnnotatedSeries,
  type DataInspection,
} from "./data/read-series.ts";
export type { DataChoices, DataSettings } from "./data/reading.ts";
export type { DataKind, HealthNote, Series, Triangle } from "./data/series.ts";
export { numberColumn, readTable, type DataTable } from "./data/table/read-table.ts";

// Fitting
export { fit, fitInParallel } from "./infer/fit/fit.ts";
export { fittedModel, type FittedModel, type FittedValues } from "./infer/fit/fitted-model.ts";
export type { ObservationModel } from "./observe/observation-model.ts";
export type { NoiseName } from "./observe/noise/table.ts";
export type { Survey } from "./observe/surveys.ts";
export type { Drift } from "./infer/drift/result.ts";
export type { FitOptions } from "./infer/fit/options.ts";
export type { Concern, Fit, FitResult } from "./infer/fit/result.ts";
export type { Bootstrap, Posterior, Sample } from "./infer/sample/sample.ts";
export type { Chance, ParticleFit } from "./infer/particle/result.ts";
export type { Assumption } from "./study/analyze/assumptions.ts";
export { analyze, type Analysis, type AnalyzeOptions } from "./study/analyze/analyze.ts";

// The situation, Rt and forecasts
export type { RegionSituation, SituationResult } from "./study/situation/result.ts";
export { situation, type SituationOptions } from "./study/situation/situation.ts";
export {
  estimateRt,
  rtByRegion,
  type RtByRegion,
  type RtByRegionOptions,
  type RtOptions,
  type RtResult,
} from "./infer/rt/rt.ts";
export type { RtWindow } from "./infer/rt/windows.ts";
export { backtest, type BacktestOptions, type BacktestResult } from "./study/backtest/backtest.ts";
export { forecast, type ForecastOptions } from "./study/forecast/forecast.ts";
export type { ForecastResult, WeekForecast } from "./study/forecast/result.ts";

// The papers' analyses
export { durations, type DurationsOptions, type DurationsResult } from "./infer/durations/durations.ts";
export { severity, type SeverityCounts, type SeverityOptions } from "./infer/severity/severity.ts";
export type { SeverityResult } from "./infer/severity/result.ts";
export type { Duration } from "./infer/durations/observations.ts";
export { exponent, type ExponentOptions, type ExponentResult } from "./infer/exponent/exponent.ts";
export type { CaseCounts } from "./infer/exponent/levels.ts";
export { fractal, type FractalOptions, type FractalResult } from "./infer/fractal/fractal.ts";
export type { PaperData } from "./study/reproduce/part.ts";
export { reproduce, type ReproduceOptions, type ReproduceResult } from "./study/reproduce/reproduce.ts";
export type { TheoryOptions } from "./study/theory/question.ts";
export { theory, type TheoryResult } from "./study/theory/theory.ts";

// Contact graphs
export type { ContactGraph } from "./network/contact-graph.ts";
export { readGraph, type GraphFileOptions } from "./network/files/read-graph.ts";
export { startNetworkRun, type LiveNetworkRun } from "./network/live-run.ts";
export type { NetworkOptions } from "./network/options.ts";
export { simulateNetwork, type NetworkResult } from "./network/simulate-network.ts";
export { sweepNetwork, type NetworkSweepOptions, type NetworkSweepResult } from "./network/sweep-network.ts";

// Sweeps
export type { SweepFactor } from "./study/sweep/factor.ts";
export type { SweepResult, SweepRow } from "./study/sweep/result.ts";
export type { SweepSubject } from "./study/sweep/subjects/subject-table.ts";
export { sweep, type SweepOptions } from "./study/sweep/sweep.ts";

// Special functions
export type { Distribution } from "./numerics/distributions/distribution.ts";
export { mittagLefflerLaw } from "./numerics/distributions/mittag-leffler.ts";
export { lambertW } from "./numerics/lambert-w.ts";
export { mittagLeffler } from "./numerics/mittag-leffler.ts";
