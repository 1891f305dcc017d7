import { InputError, type Place } from "../errors/input-error.ts";
import { defaultLimits, type DataLimits } from "./limits.ts";
import type { DataOptions, RegionsOptions } from "./options.ts";

/** What a file offers for each option that picks a part of it. */
export interface DataChoices {
  sheets: string[];
  columns: string[];
  dateColumns: string[];
  regions: string[];
  /** The values of each column of labels, for `where`. */
  where: Record<string, string[]>;
}

/** The options as they were settled, whether by the caller or by the file. */
export type DataSettings = Pick<
  DataOptions,
  | "sheet"
  | "column"
  | "dateColumn"
  | "region"
  | "kind"
  | "countBy"
  | "triangle"
  | "dateOrder"
  | "decimal"
  | "weeks"
  | "encoding"
>;

/** A refusal that one option would settle. */
export class ChoiceError extends InputError {
  readonly option: keyof DataOptions;

  constructor(option: keyof DataOptions, message: string, place?: Place) {
    super(message, place);
    this.option = option;
  }
}

/** What is asked of one read, and its record of what was decided on the way. */
export interface Reading {
  options: RegionsOptions;
  limits: DataLimits;
  decisions: string[];
  warnings: string[];
  sources: { name: string; sha256: string }[];
  choices: DataChoices;
  settings: DataSettings;
}

export function startReading(options: RegionsOptions = {}): Reading {
  return {
    options,
    limits: { ...defaultLimits, ...options.limits },
    decisions: [],
    warnings: [],
    sources: [],
    choices: { sheets: [], columns: [], dateColumns: [], regions: [], where: {} },
    settings: {},
  };
}

/** A reading whose further decisions and warnings concern one series alone. */
export function branchReading(reading: Reading): Reading {
  return { ...reading, decisions: [...reading.decisions], warnings: [...reading.warnings] };
}
