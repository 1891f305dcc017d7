import { geoArea, geoAzimuthalEqualArea, geoEqualEarth, geoIdentity, geoPath, type GeoContext } from "d3-geo";
import type { GeoIdentityTransform, GeoProjection } from "d3-geo";
import type { Boundaries, Polygon } from "../../data/map/geojson.ts";

export type Projection = GeoProjection | GeoIdentityTransform;
/** Left, top, right and bottom. */
export type Box = [number, number, number, number];

/** In degrees of longitude or latitude. Anything wider is drawn as the world is. */
const WIDEST_REGIONAL = 200;
const TALLEST_REGIONAL = 140;
const WHOLE_WORLD = 300;

const asGeometry = (coordinates: Polygon[]): { type: "MultiPolygon"; coordinates: Polygon[] } => ({
  type: "MultiPolygon",
  coordinates,
});

/**
 * d3 takes a ring's inside to be on its right, RFC 7946 on its left, and many files follow neither. No region covers
 * half the globe, so the inside is the smaller side. Around a pole, the outline need not be the first ring.
 */
export function rewind(polygon: Polygon): Polygon {
  const rings = polygon.map((ring) => {
    const area = geoArea({ type: "Polygon", coordinates: [ring] });
    return area > 2 * Math.PI ? { ring: ring.toReversed(), area: 4 * Math.PI - area } : { ring, area };
  });
  return rings.sort((a, b) => b.area - a.area).map(({ ring }, place) => (place === 0 ? ring : ring.toReversed()));
}

/** The middle and the width of the shortest range of longitudes that holds them all. It may cross the antimeridian. */
function longitudeRange(longitudes: number[]): { middle: number; width: number } {
  const sorted = Float64Array.from(longitudes, (longitude) => (longitude + 720) % 360).sort();
  let [start, gap] = [sorted[0], sorted[0] + 360 - sorted[sorted.length - 1]];
  for (let index = 1; index < sorted.length; index++)
    if (sorted[index] - sorted[index - 1] > gap) [start, gap] = [sorted[index], sorted[index] - sorted[index - 1]];
  return { middle: start + (360 - gap) / 2, width: 360 - gap };
}

/** A projection that keeps areas, centred on the polygons. */
export function projectionFor(polygons: Polygon[], coordinates: Boundaries["coordinates"]): Projection {
  if (coordinates !== "degrees") return geoIdentity().reflectY(coordinates === "projected");
  const points = polygons.flatMap(([outline]) => outline);
  const { middle, width } = longitudeRange(points.map(([longitude]) => longitude));
  const south = points.reduce((least, [, latitude]) => Math.min(least, latitude), 90);
  const north = points.reduce((most, [, latitude]) => Math.max(most, latitude), -90);
  if (width > WIDEST_REGIONAL || north - south > TALLEST_REGIONAL)
    return geoEqualEarth().rotate([width > WHOLE_WORLD ? 0 : -middle, 0]);
  return geoAzimuthalEqualArea()
    .rotate([-middle, -(south + north) / 2])
    .clipAngle(120);
}

/** Height over width. */
export function aspectOf(projection: Projection, polygons: Polygon[]): number {
  const [[left, top], [right, bottom]] = geoPath(projection).bounds(asGeometry(polygons));
  return (bottom - top) / (right - left) || 1;
}

/** Makes the polygons fill a box but for a margin, and cuts off whatever else falls outside it. */
export function fitInto(projection: Projection, polygons: Polygon[], box: Box, margin: Box): void {
  const corners = ([left, top, right, bottom]: number[]): [[number, number], [number, number]] => [
    [left, top],
    [right, bottom],
  ];
  const inner = box.map((edge, side) => (side < 2 ? edge + margin[side] : edge - margin[side]));
  projection.fitExtent(corners(inner), asGeometry(polygons));
  projection.clipExtent(corners(box));
}

/** Each ring as x, y, x, y and so on, in whole units. */
export function projectRings(projection: Projection, polygons: Polygon[]): number[][] {
  const rings: number[][] = [];
  const lineTo = (x: number, y: number): void => {
    const ring = rings[rings.length - 1];
    if (Math.round(x) !== ring.at(-2) || Math.round(y) !== ring.at(-1)) ring.push(Math.round(x), Math.round(y));
  };
  const moveTo = (x: number, y: number): void => void rings.push([Math.round(x), Math.round(y)]);
  const ignore = (): void => {};
  const context: GeoContext = { moveTo, lineTo, beginPath: ignore, closePath: ignore, arc: ignore };
  geoPath(projection, context)(asGeometry(polygons));
  return rings;
}
