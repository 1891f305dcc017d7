// Results as any release gives them. What takes a result back accepts these, and so must not need what was added since.
import type { Concern, Fit, FitResult } from "../infer/fit/result.ts";
import type { RtResult } from "../infer/rt/rt.ts";
import type { NetworkResult } from "../network/simulate-network.ts";
import type { Simulation } from "../solve/simulate.ts";
import type { Analysis } from "./analyze/analyze.ts";
import type { ForecastBasis, ForecastResult } from "./forecast/result.ts";

/** A result in which some keys may be absent. */
type Lacking<Result, Added extends keyof Result> = Omit<Result, Added> & Partial<Pick<Result, Added>>;

export type SavedSimulation = Lacking<Simulation, "concerns">;
export type SavedNetwork = Lacking<NetworkResult, "concerns">;

export interface SavedFitResult extends Omit<FitResult, "fits" | "concerns"> {
  fits: (Omit<Fit, "concerns"> & { concerns: Concern[] })[];
  concerns: Concern[];
}

export interface SavedForecast extends Omit<ForecastResult, "regions"> {
  regions: Lacking<ForecastBasis, "concerns">[];
}

export type SavedRt = Pick<RtResult, "region" | "serialInterval" | "window" | "windows" | "warnings"> &
  Partial<RtResult>;

export type SavedAnalysis = SavedFitResult &
  Pick<Analysis, "findings" | "theory" | "omitted"> &
  Partial<Pick<Analysis, "account" | "assumptions" | "rankingConcerns">> & {
    withoutDepletion: SavedFitResult["fits"][number] | null;
    rt: SavedRt | null;
    forecast: SavedForecast | null;
  };
