/** A printed number or claim beside ours. */
export interface Comparison {
  /** Where the paper prints it, such as "Table 2a". */
  source: string;
  quantity: string;
  printed: string;
  computed: string;
  /** What counts as agreeing. */
  rule: string;
  agrees: boolean;
  /** Why they differ, where they do and the cause is known. */
  reason: string | null;
}

/** How to judge a printed number. By default ours must equal it to within its last digit. */
export interface Judgement {
  /** The standard error of the difference, where both numbers come from random runs. */
  standardError?: number;
  reason?: string;
}

const STANDARD_ERRORS = 3;

/** Sets our value beside a printed one, which is text so that its last digit is known. */
export function compareNumber(
  source: string,
  quantity: string,
  printed: string,
  value: number | null | undefined,
  { standardError, reason }: Judgement = {},
): Comparison {
  const decimals = printed.split(".")[1]?.length ?? 0;
  const margin = 10 ** -decimals + STANDARD_ERRORS * (standardError ?? 0);
  const agrees = typeof value === "number" && Math.abs(value - Number(printed)) < margin;
  return {
    source,
    quantity,
    printed,
    computed: value?.toFixed(Math.max(2, Math.min(3, decimals + 1))) ?? "none",
    rule: standardError === undefined ? "last digit" : `chance, ±${margin.toFixed(Math.max(2, decimals))}`,
    agrees,
    reason: agrees ? null : (reason ?? null),
  };
}

/** Sets what we found beside a claim made in words. */
export function compareClaim(
  source: string,
  quantity: string,
  claim: Pick<Comparison, "printed" | "computed" | "rule" | "agrees"> & { reason?: string },
): Comparison {
  return { source, quantity, ...claim, reason: claim.agrees ? null : (claim.reason ?? null) };
}

/** The least and the greatest value, as text. */
export function describeRange(values: readonly number[], decimals = 2): string {
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) => value.toFixed(decimals));
  return low === high ? low : `${low} to ${high}`;
}

/** Sets our values beside a printed range, which they must keep to within `slack`. */
export function compareRange(
  source: string,
  quantity: string,
  [low, high]: [number, number],
  values: readonly number[],
  { slack, reason }: { slack: number; reason?: string },
): Comparison {
  return compareClaim(source, quantity, {
    printed: low === high ? String(low) : `${low} to ${high}`,
    computed: describeRange(values),
    rule: `within ${slack}`,
    agrees: values.every((value) => value >= low - slack && value <= high + slack),
    reason,
  });
}
