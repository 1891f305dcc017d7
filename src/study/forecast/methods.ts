import { checkChoice, checkNumber } from "../../errors/checks.ts";
import type { TimeUnit } from "../../infer/reports.ts";
import type { Forecaster, Method } from "./forecaster.ts";
import { MEMBERS } from "./members/member-table.ts";

export const ENSEMBLE = "ensemble";
export const BASELINE = "baseline";
/** The forecasters that need no model file. */
export const METHOD_NAMES: readonly string[] = [ENSEMBLE, ...MEMBERS.map(({ name }) => name), BASELINE];

/** The furthest horizon on which the method was scored, and the furthest allowed. */
export const TESTED_HORIZON = 4;
const LONGEST_HORIZON = 8;

/** What a forecast and a backtest have in common. */
export interface MethodOptions {
  /** The weeks ahead; 4 by default. */
  horizon?: number;
  timeUnit?: TimeUnit;
}

export type Choice = string;

export function checkHorizon({ horizon = TESTED_HORIZON }: MethodOptions): number {
  return checkNumber("--horizon (in weeks)", horizon, { min: 1, max: LONGEST_HORIZON, whole: true });
}

export function chooseMethods(models: readonly string[]): Choice[] {
  return [...new Set(models)].map((model) => checkChoice("--model", model, METHOD_NAMES));
}

export function nameOf(choice: Choice): string {
  return choice;
}

export function methodFor(choice: Choice, forecaster: Forecaster): Method {
  if (choice === ENSEMBLE) return forecaster.ensemble();
  if (choice === BASELINE) return forecaster.baseline;
  return forecaster.member(MEMBERS.findIndex(({ name }) => name === choice));
}
