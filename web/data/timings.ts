// The generation time and the delay in force, which the situation and the analysis must share.
import type { Series } from "../../src/data/series.ts";
import { DAYS_IN, daysInUnit, unitOfTime } from "../../src/data/time-unit.ts";
import { diseases, type Disease } from "../../src/model/diseases.ts";
import type { AnalysisSettings } from "./settings.ts";

/** What lengths of time are given in. */
export interface Clock {
  /** In the plural. */
  unit: string;
  days: number;
  isNumbered: boolean;
}

export function clockOf(series: Series | null | undefined, { timeUnit }: AnalysisSettings): Clock {
  if (!series && timeUnit) return { unit: `${timeUnit}s`, days: DAYS_IN[timeUnit], isNumbered: true };
  if (typeof series?.time[0] !== "number") return { unit: "days", days: 1, isNumbered: false };
  return { unit: `${unitOfTime(series, timeUnit) ?? "day"}s`, days: daysInUnit(series, timeUnit), isNumbered: true };
}

export const diseaseIn = ({ disease }: AnalysisSettings): Disease | undefined =>
  diseases.find(({ name }) => name === disease);

export interface Generation {
  generationTime?: number;
  generationSd?: number;
  /** What stands for a generation time that was not given. */
  from?: "period" | "serial";
}

const tidy = (value: number): number => Number(value.toPrecision(12));

/** As an analysis takes it: a period or a serial interval stands in, and in SIR and SEIR each stage is exponential. */
export function generationIn(analysis: AnalysisSettings, { days }: Clock): Generation {
  const { generationTime, generationSd, disease, serialMean, serialSd, set = {} } = analysis;
  const { infectiousPeriod: period, latentPeriod: latent = 0 } = set as Partial<typeof set>;
  if (generationTime !== undefined) return { generationTime, generationSd };
  if (period !== undefined)
    return disease !== undefined || generationSd !== undefined
      ? { generationTime: period, generationSd, from: "period" }
      : { generationTime: tidy(period + latent), generationSd: tidy(Math.hypot(period, latent)), from: "period" };
  if (disease !== undefined || serialMean === undefined || serialSd === undefined) return { generationSd };
  const sd = Math.max(serialSd, 0.1 * serialMean);
  return { generationTime: tidy(serialMean / days), generationSd: tidy(sd / days), from: "serial" };
}

/** The law that a disease gives the delay of new cases. */
export const diseaseDelay = ({ incubation: { mean, sd } }: Disease, { days }: Clock): string =>
  `lognormal(${mean / days}, ${sd / days})`;
