/** The 23 quantile levels of the COVID-19 and influenza forecast hubs. */
export const LEVELS: readonly number[] = [
  0.01,
  0.025,
  ...Array.from({ length: 19 }, (_, step) => (step + 1) / 20),
  0.975,
  0.99,
];

/** The quantile at one of the levels. */
export function quantileAt(quantiles: readonly number[], level: number): number {
  return quantiles[LEVELS.indexOf(level)];
}
