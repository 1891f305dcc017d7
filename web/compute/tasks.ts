import type { Place } from "../../src/errors/input-error.ts";

/** All that the page computes. A worker loads each task's share of the library only when it is asked for. */
export const taskLoaders = {
  compareModels: async () => (await import("../explore/compare-models.ts")).compareModels,
  runBriefs: async () => (await import("../explore/run-briefs.ts")).runBriefs,
  tryModel: async () => (await import("../model/try-model.ts")).tryModel,
  openGraph: async () => (await import("../network/open-graph.ts")).openGraph,
  recordRun: async () => (await import("../network/record-run.ts")).recordRun,
  fitExponents: async () => (await import("../network/fit-exponents.ts")).fitExponents,
  sweepLongEdges: async () => (await import("../network/fit-exponents.ts")).sweepLongEdges,
  readCases: async () => (await import("../data/read-cases.ts")).readCases,
  analyzeCases: async () => (await import("../data/analyze-cases.ts")).analyzeCases,
  assessSituation: async () => (await import("../data/assess-situation.ts")).assessSituation,
  readOwnModel: async () => (await import("../data/own-model.ts")).readOwnModel,
  runErrand: async () => (await import("./pool.ts")).runErrand,
};

export type TaskName = keyof typeof taskLoaders;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof taskLoaders)[Name]>>;
export type InputOf<Name extends TaskName> = Parameters<Task<Name>>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

export interface Failure {
  message: string;
  place?: Place;
  /** The name of a file that changed on disk after it was opened. */
  changed?: string;
}

export interface Progress {
  done: number;
  total: number;
}

export interface Request {
  name: TaskName;
  /** Without it, the task's code is only loaded. */
  input?: unknown;
}

/** A task's first progress, with a total of 0, says that its code has loaded. */
export type Reply = { progress: Progress } | { output: unknown } | { failure: Failure };
