/** A number for a sentence or a table: 3 significant digits, thousands marked, whole counts kept whole. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : value > 0 ? "infinite" : "-infinite";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  if (size < 999.5 && size < 10 ** digits) return String(Number(value.toPrecision(digits)));
  const rounded = size < 10 ** digits ? Number(value.toPrecision(digits)) : Math.round(value);
  return String(rounded).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** As `formatNumber`, but a large number is rounded too: for an estimate, whose last digits mean nothing. */
export function formatRoughly(value: number, digits = 3): string {
  return formatNumber(Number(value.toPrecision(digits)), digits);
}

/** A share as a percentage: 0.125 gives "12.5%". */
export function formatPercent(share: number, digits = 3): string {
  return `${formatNumber(100 * share, digits)}%`;
}

/** "a", "a and b", "a, b and c". */
export function listWords(words: readonly string[], joiner = "and"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${joiner} ${words.at(-1)}`;
}

/** "1 day", "3 days". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}
