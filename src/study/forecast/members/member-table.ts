import { recentFractal, recentPower, recentSir } from "./curves.ts";
import type { Projection } from "./member.ts";
import { renewal } from "./renewal.ts";
import { dampedTrend, revertingTrend } from "./trends.ts";

export interface Member {
  name: string;
  project: Projection;
  /** Its weight in the ensemble before anything is known of its errors on the series at hand. */
  weight: number;
}

export const MEMBERS: readonly Member[] = [
  { name: "reverting-trend", project: revertingTrend, weight: 0.4 },
  { name: "renewal", project: renewal, weight: 0.4 },
  { name: "damped-trend", project: dampedTrend, weight: 0.05 },
  { name: "recent-sir", project: recentSir, weight: 0.075 },
  { name: "recent-fractal", project: recentFractal, weight: 0.05 },
  { name: "recent-power", project: recentPower, weight: 0.025 },
];
