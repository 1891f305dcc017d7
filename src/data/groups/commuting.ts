// From who travels where to who meets whom. People of two patches meet wherever both spend their day, so a city links
// its suburbs to each other as well as to itself.
import { sum } from "../../numerics/statistics.ts";

const EARTH_RADIUS = 6371;

/** How the pull of a patch falls with distance d: as its size over (1 + d / distance)^power. */
export interface Gravity {
  power: number;
  /** In kilometres, or in the unit of x and y. */
  distance: number;
}

/** Degrees north and east, or a place on a flat map. */
export type Position = { latitude: number; longitude: number } | { x: number; y: number };

export function distanceBetween(a: Position, b: Position): number {
  if ("x" in a || "x" in b) return "x" in a && "x" in b ? Math.hypot(a.x - b.x, a.y - b.y) : NaN;
  const radians = Math.PI / 180;
  const haversine = (degrees: number): number => Math.sin((degrees * radians) / 2) ** 2;
  const across = Math.cos(a.latitude * radians) * Math.cos(b.latitude * radians);
  const half = Math.sqrt(haversine(a.latitude - b.latitude) + across * haversine(a.longitude - b.longitude));
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, half));
}

/** Row a, column b: the people of a who spend their day in b, when each chooses among all patches, their own too. */
export function commutersByGravity(
  sizes: readonly number[],
  positions: readonly Position[],
  { power, distance }: Gravity,
): number[][] {
  return positions.map((home, a) => {
    const pulls = positions.map((place, b) => sizes[b] / (1 + distanceBetween(home, place) / distance) ** power);
    const whole = sum(pulls);
    return pulls.map((pull) => (sizes[a] * pull) / whole);
  });
}

/**
 * The share of one person's contacts that is with each patch. A share `daytime` of contacts is made where the day is
 * spent, with whoever is there, and the rest at home. The diagonal of `commuters` is ignored: all others stay.
 */
export function mixingOfCommuters(
  sizes: readonly number[],
  commuters: readonly (readonly number[])[],
  daytime: number,
): number[][] {
  const present = commuters.map((row, a) => row.with(a, Math.max(0, sizes[a] - sum(row.with(a, 0)))));
  const crowds = sizes.map((_, place) => Float64Array.from(present, (row) => row[place]));
  const totals = crowds.map((crowd) => crowd.reduce((total, people) => total + people));
  return present.map((row, a) => {
    const met = new Float64Array(sizes.length);
    met[a] = 1 - daytime;
    row.forEach((people, place) => {
      const [crowd, each] = [crowds[place], (daytime * people) / sizes[a] / totals[place]];
      for (let b = 0; people > 0 && b < met.length; b++) met[b] += each * crowd[b];
    });
    return Array.from(met);
  });
}
