import { checkChoice, checkNumber } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import type { Source } from "./bytes/source.ts";
import type { DataLimits } from "./limits.ts";
import type { DataKind } from "./series.ts";

export const kinds = ["incidence", "cumulative", "prevalence"] as const;
export const dateOrders = ["dmy", "mdy", "ymd"] as const;
export const weekSystems = ["iso", "mmwr"] as const;
export const countingPeriods = ["day", "week", "month"] as const;
export const absentMeanings = ["zero", "missing", "later"] as const;
export const caseScopes = ["local", "total"] as const;
export const triangleForms = ["increments", "totals"] as const;

export type DateOrder = (typeof dateOrders)[number];
export type WeekSystem = (typeof weekSystems)[number];
export type AbsentMeaning = (typeof absentMeanings)[number];
export type TriangleForm = (typeof triangleForms)[number];
export type DecimalMark = "." | ",";

export interface TextOptions {
  /** A label that TextDecoder knows, such as "windows-1252". */
  encoding?: string;
  /** Replaces the stated limits, as a server that takes uploads might. */
  limits?: Partial<DataLimits>;
}

export interface TableOptions extends TextOptions {
  /** A workbook's sheet, or a file in a folder or archive, by name or by number from 1. */
  sheet?: string | number;
  /** Keeps the rows in which each named column has the given value, or one of the given values. */
  where?: Record<string, string | string[]>;
  decimal?: DecimalMark;
  /** Further spellings of a missing value. */
  missing?: string[];
  /** Whether the table has a row of column names. By default this is decided from its cells. */
  header?: boolean;
}

/** What to read, and what the file itself leaves open. */
export interface DataOptions extends TableOptions {
  /** A column's name; or cases, deaths, recovered or active, which are found by meaning. New cases by default. */
  column?: string;
  dateColumn?: string;
  /** The column that says when each row became known, or "none". By default it is found by its name. */
  reportColumn?: string;
  /** A name or code in any letter case. */
  region?: string;
  /** The column whose values `region` chooses among, such as age groups in a file that has regions too. */
  by?: string;
  /** A column of imported cases beside the other counts, or one that marks each imported case in a line list. */
  imported?: string;
  /** Whether the counts beside the imported ones leave those out or include them, where their name does not say. */
  casesAre?: (typeof caseScopes)[number];
  /** Keeps a country's own row, without its provinces and territories. */
  mainland?: boolean;
  /** Adds up the rows that share a date. */
  sum?: boolean;
  /** Counts the rows, each being one case; or totals a table of daily counts. */
  countBy?: (typeof countingPeriods)[number];
  /** What a blank or an absent row means: no cases, unknown, or included in the next count. */
  absent?: (typeof absentMeanings)[number];
  /** In a file with report dates or dated copies, uses only what was known by then. The latest by default. */
  asOf?: string | number;
  /** Whether a date's later reports add to its earlier ones, or replace them. */
  triangle?: (typeof triangleForms)[number];
  kind?: DataKind;
  /** Gives the total so far, as a series of kind "prevalence", in place of the increments. */
  runningTotal?: boolean;
  from?: string | number;
  to?: string | number;
  population?: number;
  /** A table of regions and their populations. */
  populations?: Source;
  dateOrder?: DateOrder;
  weeks?: WeekSystem;
}

export interface RegionsOptions extends Omit<DataOptions, "region"> {
  /** Names or codes, or "all". */
  region?: string | string[];
}

/** One of several columns read together. */
export type ColumnRequest = Pick<DataOptions, "column" | "kind" | "runningTotal">;

/** Refuses options that no file could satisfy. */
export function checkOptions(options: RegionsOptions): void {
  const { kind, dateOrder, weeks, countBy, absent, triangle, decimal, population, casesAre } = options;
  if (kind !== undefined) checkChoice(option("kind"), kind, kinds);
  if (dateOrder !== undefined) checkChoice(option("dateOrder"), dateOrder, dateOrders);
  if (weeks !== undefined) checkChoice(option("weeks"), weeks, weekSystems);
  if (countBy !== undefined) checkChoice(option("countBy"), countBy, countingPeriods);
  if (absent !== undefined) checkChoice(option("absent"), absent, absentMeanings);
  if (triangle !== undefined) checkChoice(option("triangle"), triangle, triangleForms);
  if (casesAre !== undefined) checkChoice(option("casesAre"), casesAre, caseScopes);
  if (casesAre !== undefined && options.imported === undefined)
    throw new InputError(`${option("casesAre")} needs ${option("imported")}, to name the column of imported cases.`);
  if (population !== undefined) checkNumber(option("population"), population, { above: 0 });
  if (decimal !== undefined && decimal !== "." && decimal !== ",")
    throw new InputError(`${option("decimal")} is "${decimal}", but must be "." or ",".`);
}
