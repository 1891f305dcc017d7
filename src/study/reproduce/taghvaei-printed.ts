import type { NetworkOptions } from "../../network/options.ts";

/** One column of tables 2 and 3 of Taghvaei et al. (2020). Numbers are text, with the digits that were printed. */
export interface PrintedSetting {
  /** The tables' letter. */
  panel: "a" | "b" | "c";
  figure: number;
  options: NetworkOptions;
  /** The mean and standard deviation of γ, those of κ, and their correlation. */
  exponents: string[];
  /** For both exponents free, κ = 1, γ = 1 and both 1. */
  aic: string[];
  mll: string[];
}

const graphs = {
  a: { graph: "grid", reach: 1 },
  b: { graph: "grid", reach: 2 },
  c: { graph: "mixture" },
} as const;

function setting(
  panel: PrintedSetting["panel"],
  figure: number,
  transmission: number,
  recovery: number,
  ...rows: string[]
): PrintedSetting {
  const [exponents, aic, mll] = rows.map((row) => row.split(" "));
  return { panel, figure, options: { ...graphs[panel], transmission, recovery }, exponents, aic, mll };
}

export const printedSettings: PrintedSetting[] = [
  setting("a", 2, 0.2, 0.05, "0.67 0.04 0.56 0.43 0.73", "-126.64 -103.28 7.62 35.95", "1.35 1.09 -0.02 -0.32"),
  setting("a", 2, 0.2, 0.1, "0.70 0.05 0.06 0.42 0.65", "-61.38 -43.37 9.05 24.63", "0.69 0.49 -0.03 -0.21"),
  setting("a", 3, 0.3, 0.05, "0.66 0.04 0.66 0.29 0.41", "-140.59 -75.48 19.26 32.19", "1.49 0.81 -0.13 -0.15"),
  setting("a", 3, 0.3, 0.1, "0.70 0.04 0.40 0.24 0.61", "-104.23 -30.35 21.40 23.44", "1.12 0.36 -0.15 -0.19"),
  setting("b", 4, 0.2, 0.05, "0.68 0.04 0.62 0.09 0.15", "-18.84 51.20 54.05 60.32", "0.27 -0.45 -0.48 -0.56"),
  setting("b", 4, 0.2, 0.1, "0.76 0.05 0.62 0.08 0.57", "-62.87 14.76 31.90 32.20", "0.71 -0.09 -0.26 -0.29"),
  setting("b", 5, 0.3, 0.05, "0.66 0.06 0.58 0.05 0.64", "-58.93 85.41 8.03 83.58", "0.67 -0.79 -0.02 -0.80"),
  setting("b", 5, 0.3, 0.1, "0.75 0.07 0.62 0.07 0.76", "-82.37 63.98 21.08 64.58", "0.90 -0.56 -0.15 -0.61"),
  setting("c", 8, 0.3, 0.05, "0.62 0.03 0.43 0.23 0.54", "-106.28 -1.77 36.68 35.80", "1.14 0.08 -0.31 -0.32"),
  setting("c", 8, 0.3, 0.1, "0.66 0.04 0.22 0.30 0.60", "-76.82 -1.38 36.01 21.25", "0.85 0.31 -0.13 -0.17"),
];

/** Table 3d. */
export const printedCountries = {
  Italy: { aic: "121.33", mll: "-0.81", aicGamma1: "216.93", mllGamma1: "-1.46" },
  Germany: { aic: "156.18", mll: "-1.01", aicGamma1: "203.20", mllGamma1: "-1.31" },
  France: { aic: "175.54", mll: "-1.24", aicGamma1: "219.55", mllGamma1: "-1.55" },
  Spain: { aic: "148.34", mll: "-1.09", aicGamma1: "204.94", mllGamma1: "-1.51" },
};

/** The number of runs behind each printed value. */
export const PRINTED_RUNS = 100;

/** What all of the paper's runs share. */
export const paperEpidemic = { waning: 0.01, initialFraction: 0.001, steps: 49, equations: false } as const;
