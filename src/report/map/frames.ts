import { geoArea, geoCentroid } from "d3-geo";
import type { Polygon, Position } from "../../data/map/geojson.ts";
import { quantile } from "../../numerics/statistics.ts";

/** A polygon, and the circle on the globe that holds it. Angles are in radians. */
interface Part {
  polygon: Polygon;
  area: number;
  centre: Position;
  radius: number;
}

/** What one frame of a map must show. */
export interface Frame {
  /** Places in the list of features. */
  features: number[];
  polygons: Polygon[];
}

const MOST_INSETS = 6;
/** Features that typically lie further than this from their middle make a map of the world. */
const WORLDWIDE = 0.6;
/** A part of a feature with this share of its largest part's area is never left out of the frame. */
const SIZEABLE = 0.25;
/** Features further apart than this share of their typical distance from the middle are not neighbours. */
const NEIGHBOURLY = 0.4;
/** A group keeps its place if it reaches no further from the main group's middle than this many times its radius. */
const CLOSE_BY = 1.15;
const OUTLINE_POINTS = 48;

/** By the haversine formula. `geoDistance` takes several times as long, and counties make millions of pairs. */
function angleBetween(a: Position, b: Position): number {
  const radians = Math.PI / 180;
  const across = Math.cos(radians * a[1]) * Math.cos(radians * b[1]) * Math.sin((radians * (a[0] - b[0])) / 2) ** 2;
  return 2 * Math.asin(Math.min(1, Math.sqrt(Math.sin((radians * (a[1] - b[1])) / 2) ** 2 + across)));
}

function partOf(polygon: Polygon): Part {
  const outline = { type: "Polygon" as const, coordinates: [polygon[0]] };
  const middle = geoCentroid(outline);
  const centre = Number.isFinite(middle[0]) ? middle : polygon[0][0];
  const radius = polygon[0].reduce((most, point) => Math.max(most, angleBetween(centre, point)), 0);
  return { polygon, area: geoArea(outline), centre, radius };
}

const gapBetween = (a: Part, b: Part): number => angleBetween(a.centre, b.centre) - a.radius - b.radius;

function areNear(a: Part, b: Part, reach: number): boolean {
  if (gapBetween(a, b) > reach) return false;
  if (angleBetween(a.centre, b.centre) <= reach) return true;
  const [some, others] = [a, b].map(({ polygon: [outline] }) =>
    outline.filter((_, place) => place % Math.ceil(outline.length / OUTLINE_POINTS) === 0),
  );
  return some.some((point) => others.some((other) => angleBetween(point, other) <= reach));
}

/** Groups in which each part lies within `reach` of another, largest first. */
function neighbourhoods(parts: Part[], reach: number): number[][] {
  const left = new Set(parts.keys());
  const groups: number[][] = [];
  for (const first of left) {
    left.delete(first);
    const group = [first];
    for (const member of group)
      for (const other of left)
        if (areNear(parts[member], parts[other], reach) && left.delete(other)) group.push(other);
    groups.push(group);
  }
  return groups.sort((a, b) => b.length - a.length);
}

/**
 * The main frame, and one for each distant group of features, such as Hawaii or Réunion, which would otherwise shrink
 * the rest to nothing. A feature's small and distant parts are in no frame.
 */
export function chooseFrames(features: Polygon[][]): Frame[] {
  const parts = features.map((polygons) => polygons.map(partOf).sort((a, b) => b.area - a.area));
  const mains = parts.map(([largest]) => largest);
  const middle = geoCentroid({ type: "MultiPoint", coordinates: mains.map(({ centre }) => centre) });
  const nearest = mains.reduce((a, b) => (angleBetween(b.centre, middle) < angleBetween(a.centre, middle) ? b : a));
  const reach = quantile(
    mains.map(({ centre, radius }) => Math.max(radius, angleBetween(centre, nearest.centre))),
    0.5,
  );
  const everything = [...features.keys()];
  if (reach > WORLDWIDE) return [{ features: everything, polygons: features.flat() }];
  const [largest, ...apart] = neighbourhoods(mains, NEIGHBOURLY * reach);
  const heart = geoCentroid({ type: "MultiPolygon", coordinates: largest.map((feature) => mains[feature].polygon) });
  const extent = (group: number[]): number =>
    group.reduce(
      (most, feature) => Math.max(most, angleBetween(heart, mains[feature].centre) + mains[feature].radius),
      0,
    );
  const limit = CLOSE_BY * extent(largest);
  const distant = apart.filter((group) => extent(group) > limit);
  const main = [largest, ...apart.filter((group) => !distant.includes(group))].flat();
  const hasInsets = distant.length <= MOST_INSETS && 2 * main.length > features.length;
  return (hasInsets ? [main, ...distant] : [everything]).map((group) => ({
    features: group,
    polygons: group.flatMap((feature) =>
      parts[feature]
        .filter(
          (part) =>
            part.area >= SIZEABLE * mains[feature].area ||
            gapBetween(part, mains[feature]) <= Math.max(reach, 2 * mains[feature].radius),
        )
        .map(({ polygon }) => polygon),
    ),
  }));
}
