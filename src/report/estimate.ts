import { formatNumber } from "../errors/wording.ts";
import type { Estimate } from "../numerics/estimate.ts";

/** "2.5 (2.1 to 3)". An end that the data leave open is written "open"; with both missing, only the value is. */
export function formatEstimate({ estimate, lower, upper }: Estimate): string {
  if (lower === null && upper === null) return formatNumber(estimate);
  const [from, to] = [lower, upper].map((end) => (end === null ? "open" : formatNumber(end)));
  return `${formatNumber(estimate)} (${from} to ${to})`;
}
