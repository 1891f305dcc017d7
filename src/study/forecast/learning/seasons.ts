// The yearly shape, as the way in which first guesses missed at the same time of earlier years. What a trend makes of
// a holiday, on the way in and on the way out, is then undone together.
import { SEASONS } from "./settings.ts";

const YEAR_DAYS = 365.2425;
const WINDOW_REACH = 2.5 * SEASONS.windowDays;

/** A week of an earlier year, with its weights for the broad shape and for the very week. Each adds up to about 1 a year. */
export interface Echo {
  /** Its place among the weeks from the first. */
  place: number;
  broad: number;
  exact: number;
}

/** The weeks near `day` in earlier years, among `weeks` weeks of which the first ends on `firstDay`. */
export function echoesOf(day: number, firstDay: number, weeks: number): Echo[] {
  const echoes: Echo[] = [];
  for (let years = 1; day - years * YEAR_DAYS + WINDOW_REACH >= firstDay; years++) {
    const then = day - years * YEAR_DAYS - firstDay;
    const weight = SEASONS.memory ** (years - 1);
    const last = Math.min(weeks - 1, (then + WINDOW_REACH) / 7);
    for (let place = Math.max(0, Math.ceil((then - WINDOW_REACH) / 7)); place <= last; place++) {
      const apart = 7 * place - then;
      const bell = Math.exp(-0.5 * (apart / SEASONS.windowDays) ** 2) / Math.sqrt(2 * Math.PI);
      const [broad, exact] = [(7 * bell) / SEASONS.windowDays, Math.max(0, 1 - Math.abs(apart) / 7)];
      echoes.push({ place, broad: weight * broad, exact: weight * exact });
    }
  }
  return echoes;
}

/** A weighted sum over earlier years, and the years that it holds. */
export interface Recalled {
  total: number;
  years: number;
}

/** Of a value for each week, in which NaN is missing. */
export function recall(
  values: ArrayLike<number>,
  echoes: readonly Echo[],
  weight: "broad" | "exact" = "broad",
): Recalled {
  let [total, years] = [0, 0];
  for (const echo of echoes) {
    if (Number.isNaN(values[echo.place])) continue;
    total += echo[weight] * values[echo.place];
    years += echo[weight];
  }
  return { total, years };
}

/** The misses of earlier years, as their broad shape and what the very week adds to it. */
export interface Shape {
  broad: Recalled;
  exact: Recalled;
}

export function shapeOf(misses: ArrayLike<number>, echoes: readonly Echo[], mostYears = Infinity): Shape {
  const [broad, exact] = [recall(misses, echoes), recall(misses, echoes, "exact")];
  const beyond = exact.years > 0 ? exact.total - (exact.years * broad.total) / broad.years : 0;
  const kept = Math.min(1, mostYears / broad.years);
  return {
    broad: { total: kept * broad.total, years: kept * broad.years },
    exact: { total: kept * beyond, years: kept * exact.years },
  };
}

/** From 0 to 1, how near a day is to New Year, when holidays change most what is reported and who meets. */
export function nearNewYear(day: number): number {
  const apart = day - YEAR_DAYS * Math.round(day / YEAR_DAYS);
  return Math.exp(-0.5 * (apart / SEASONS.holidayDays) ** 2);
}
