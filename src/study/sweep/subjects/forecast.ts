import { cutToWindow } from "../../../data/assemble/window.ts";
import type { Series } from "../../../data/series.ts";
import { checkChoice, checkNumber } from "../../../errors/checks.ts";
import { InputError } from "../../../errors/input-error.ts";
import { option } from "../../../errors/option.ts";
import { nowcastOf } from "../../../infer/nowcast/nowcast.ts";
import { forecastSeries, type ForecastOptions } from "../../forecast/forecast.ts";
import {
  checkHorizon,
  chooseMethods,
  ENSEMBLE,
  isSlow,
  nameOf,
  optionsFor,
  type MethodOptions,
} from "../../forecast/methods.ts";
import { weeklyReports } from "../../forecast/weekly-reports.ts";
import type { Subject } from "../subject.ts";
import { regionLabels } from "./cases.ts";

/** The one factor is `weeksBack`: how many weeks to take off the end of the data before forecasting. */
export interface ForecastSweepSubject {
  of: "forecast";
  series: Series[];
  /** By default, the ensemble alone. */
  models?: NonNullable<ForecastOptions["model"]>[];
  options?: MethodOptions;
}

function withoutLastWeeks(series: Series, weeks: number, { timeUnit }: MethodOptions): Series {
  if (weeks === 0) return series;
  const { dayOf } = weeklyReports(series, timeUnit);
  const last = dayOf(series.time[series.time.length - 1]) - 7 * weeks;
  const rows = series.time.findLastIndex((time) => dayOf(time) <= last) + 1;
  if (rows === 0) throw new InputError(`No data are left ${weeks} weeks back. Lower ${option("vary", "weeks-back")}.`);
  return cutToWindow(series, { to: series.time[rows - 1] });
}

/** A row for each horizon, with the median weekly total and its 95% and 50% intervals. */
export function forecastSubject({ series, models = [ENSEMBLE], options = {} }: ForecastSweepSubject): Subject {
  const methods = chooseMethods(models, options);
  return {
    cases: regionLabels(series).flatMap((region) => methods.map((method) => ({ ...region, model: nameOf(method) }))),
    heavy: methods.some(isSlow),
    random: false,
    check(values) {
      checkHorizon(options);
      for (const [name, value] of Object.entries(values))
        checkNumber(checkChoice("quantity to vary", name, ["weeksBack"]), value, { min: 0, whole: true });
    },
    run(caseIndex, { weeksBack = 0 }) {
      const whole = series[Math.floor(caseIndex / methods.length)];
      const data = withoutLastWeeks(whole, weeksBack, options);
      // Counts that later ones show to be complete are not doubted for their look.
      const isSettled = weeksBack > 0 && (nowcastOf(whole, options)?.counts[0].row ?? Infinity) >= data.time.length;
      const model = methods[caseIndex % methods.length];
      const { forecasts, levels, regions } = forecastSeries(
        data,
        { ...optionsFor(model, options), model },
        isSettled ? { nowcast: null } : {},
      );
      return forecasts.map(({ horizon, targetEndDate, quantiles }) => {
        const at = (level: number): number => quantiles[levels.indexOf(level)];
        const total = { estimate: at(0.5), lower: at(0.025), upper: at(0.975) };
        const details = { totalLower50: at(0.25), totalUpper50: at(0.75), targetEndDate };
        return { labels: { horizon }, outputs: { total }, details, concerns: regions[0].concerns };
      });
    },
  };
}
