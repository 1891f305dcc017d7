import { formatNumber, formatRoughly } from "../../../errors/wording.ts";
import type { Estimate } from "../../../numerics/estimate.ts";
import type { ScenarioLevel } from "../../../study/scenario/result.ts";

export type Format = (value: number) => string;

/** From ten up, a count of people has no fraction. */
export const formatCount: Format = (count) => formatRoughly(count, Math.abs(count) < 100 ? 2 : 3);

/** With `isOpen`, an interval that has neither end is shown as such. */
export function formatInterval(value: Estimate, format: Format = formatCount, isOpen = false): string {
  const [from, to] = [value.lower, value.upper].map((end) => (end === null ? "open" : format(end)));
  const plain = from === to && (from === "open" ? !isOpen : from === format(value.estimate));
  return plain ? format(value.estimate) : `${format(value.estimate)} (${from} to ${to})`;
}

/** A level is never rounded onto or across one of its capacities. */
export const formatLevel =
  ({ capacities }: { capacities: readonly { capacity: number }[] }): Format =>
  (value) => {
    const isBlurred = (digits: number): boolean =>
      capacities.some(({ capacity }) => value > capacity !== Number(value.toPrecision(digits)) > capacity);
    return formatRoughly(value, [Math.abs(value) < 100 ? 2 : 3, 3, 4, 5, 6].find((digits) => !isBlurred(digits)) ?? 8);
  };

/** "900 hospital beds". A value that has no words of its own is "900 in H". */
export const capacityInWords = ({ name, label }: ScenarioLevel, capacity: number): string =>
  `${formatNumber(capacity, 6)} ${label === name ? "in " : ""}${label}`;
