import type { RegionSituation } from "./result.ts";

type Ranked = Omit<RegionSituation, "rank">;

const TRENDS = ["growing", "unclear", "falling"];

/** The cases to come in a week if growth goes on, or their rate where every region's population is known. */
function burdenOf({ latestWeek, latest }: Ranked, byRate: boolean): number {
  const now = (byRate ? latestWeek?.rate : latestWeek?.eventual.estimate) ?? 0;
  return ((7 * now) / (latestWeek?.days ?? 7)) * Math.exp(7 * (latest?.growthRate.estimate ?? 0));
}

/** Each region's place by concern: growing, unclear, falling and then those with no verdict, and within those by the burden to come. A total has 0. */
export function ranksOf(regions: readonly Ranked[]): number[] {
  const byRate = regions.every(({ latestWeek, latest }) => !latest || latestWeek?.rate !== null);
  // A surge that may be real, or a fall that may not be, is no reason to look away.
  const group = ({ trend, latest, concerns }: Ranked): number =>
    latest || concerns.some(({ code }) => code === "late-backlog" || code === "reports-slowed")
      ? TRENDS.indexOf(trend)
      : TRENDS.length;
  const order = regions
    .filter(({ isTotal }) => !isTotal)
    .toSorted((a, b) => group(a) - group(b) || burdenOf(b, byRate) - burdenOf(a, byRate));
  const places = new Map(order.map((region, place) => [region, place + 1]));
  return regions.map((region) => places.get(region) ?? 0);
}
