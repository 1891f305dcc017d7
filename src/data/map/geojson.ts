import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { quote } from "../names.ts";

export type Position = [x: number, y: number];
/** An outline, and then any holes. Each ring is closed, and may run either way round. */
export type Polygon = Position[][];

/** One feature that has an area. */
export interface Boundary {
  /** Its properties that could name it, and its id as "id" unless a property has that name. */
  labels: Map<string, string>;
  polygons: Polygon[];
}

export interface Boundaries {
  features: Boundary[];
  /** Longitudes and latitudes, or a plane already: with y upwards, or downwards if it was projected for a screen. */
  coordinates: "degrees" | "projected" | "pixels";
}

type Members = Record<string, unknown>;

const CONVERT = "Convert it to GeoJSON, as with mapshaper or ogr2ogr.";
const DEEPEST_COLLECTION = 20;
/** A plane in metres or feet has far larger numbers than this. */
const MOST_PIXELS = 2000;

const isObject = (value: unknown): value is Members =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The error for a file that is no GeoJSON at all, given what it is instead. */
export function notGeoJson(what: string): InputError {
  return new InputError(`The file for ${option("map")} is ${what}. ${CONVERT}`);
}

function parse(text: string): unknown {
  if (text.trim() === "") throw new InputError(`The file for ${option("map")} is empty. Give a GeoJSON file.`);
  if (/^\s*</.test(text)) throw notGeoJson("XML, such as KML, GML or SVG");
  if (!/^\s*[[{]/.test(text)) throw notGeoJson("not JSON");
  try {
    return JSON.parse(text.trim());
  } catch (error) {
    throw new InputError(
      `The file for ${option("map")} is not valid JSON, and may be cut short: ${(error as Error).message}. Export it again.`,
    );
  }
}

function polygonsOf(geometry: unknown, feature: number, depth = 0): Polygon[] {
  const refuse = (fault: string): never => {
    throw new InputError(
      `Feature ${feature + 1} in the file for ${option("map")} has ${fault}. Export the file again.`,
    );
  };
  const list = (value: unknown): unknown[] =>
    Array.isArray(value) ? value : refuse("coordinates that are not nested as its type requires");
  const position = (value: unknown): Position => {
    const [x, y] = list(value);
    if (Number.isFinite(x) && Number.isFinite(y)) return [x, y] as Position;
    return refuse(`the position ${quote(JSON.stringify(value))}, which is not two numbers`);
  };
  const ring = (value: unknown): Position[] => {
    const points = list(value).map(position);
    return points.length > 0 && String(points[0]) !== String(points.at(-1)) ? [...points, points[0]] : points;
  };
  const polygon = (value: unknown): Polygon[] => {
    const rings = list(value).map(ring);
    return rings[0]?.length > 3 ? [rings.filter((points) => points.length > 3)] : [];
  };
  if (!isObject(geometry)) return [];
  if (geometry.type === "Polygon") return polygon(geometry.coordinates);
  if (geometry.type === "MultiPolygon") return list(geometry.coordinates).flatMap(polygon);
  if (geometry.type !== "GeometryCollection") return [];
  if (depth > DEEPEST_COLLECTION) refuse("collections nested too deeply");
  return list(geometry.geometries).flatMap((part) => polygonsOf(part, feature, depth + 1));
}

function labelsOf({ id, properties }: Members): Map<string, string> {
  const entries = [["id", id] as const, ...Object.entries(isObject(properties) ? properties : {})];
  return new Map(
    entries.flatMap(([key, value]) =>
      (typeof value === "string" || typeof value === "number") && String(value).trim()
        ? [[key, String(value).trim()] as const]
        : [],
    ),
  );
}

function featuresOf(root: unknown): unknown[] {
  if (Array.isArray(root) && root.some((item) => item?.type === "Feature")) return root;
  if (!isObject(root)) throw notGeoJson("JSON without any features");
  if (root.type === "Topology")
    throw new InputError(
      `The file for ${option("map")} is TopoJSON. Convert it to GeoJSON, as with mapshaper or topo2geo.`,
    );
  if (root.type === "Feature") return [root];
  if (Array.isArray(root.features)) {
    if (root.features.some((feature) => feature?.geometry?.rings)) throw notGeoJson("Esri's JSON");
    return root.features;
  }
  if (root.type === "GeometryCollection" && Array.isArray(root.geometries))
    return root.geometries.map((geometry) => ({ ...geometry, geometry }));
  if ("coordinates" in root) return [{ ...root, geometry: root }];
  throw notGeoJson("JSON without any features");
}

/** The areas in GeoJSON (RFC 7946), given as text or parsed. Points and lines are passed over. */
export function readBoundaries(geoJson: string | object): Boundaries {
  const root = typeof geoJson === "string" ? parse(geoJson) : geoJson;
  const features = featuresOf(root)
    .flatMap((feature, index) =>
      isObject(feature) ? { labels: labelsOf(feature), polygons: polygonsOf(feature.geometry, index) } : [],
    )
    .filter(({ polygons }) => polygons.length > 0);
  if (features.length === 0)
    throw new InputError(`The file for ${option("map")} has no polygons. Give one with the regions' boundaries.`);
  const exceeds = (across: number, up: number): boolean =>
    features.some(({ polygons }) =>
      polygons.some(([ring]) => ring.some(([x, y]) => Math.abs(x) > across || Math.abs(y) > up)),
    );
  if (!exceeds(360.5, 90.5)) return { features, coordinates: "degrees" };
  const namesSystem = isObject(root) && isObject(root.crs);
  return { features, coordinates: namesSystem || exceeds(MOST_PIXELS, MOST_PIXELS) ? "projected" : "pixels" };
}
