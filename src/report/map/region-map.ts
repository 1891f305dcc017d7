import { readBoundaries, type Boundary } from "../../data/map/geojson.ts";
import { matchRegions } from "../../data/map/match-regions.ts";
import { wordsOf } from "../../data/names.ts";
import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import { chooseFrames } from "./frames.ts";
import { aspectOf, fitInto, projectionFor, projectRings, rewind, type Box } from "./projection.ts";

/** Regions' shapes, projected into a box of `width` by `height` with y downwards. Plain data. */
export interface RegionMap {
  width: number;
  height: number;
  /** The `region` is null for a shape that is not in the data. Its `name` is the map's own. */
  shapes: { region: string | null; name: string | null; rings: number[][] }[];
  /** Frames, as left, top, right and bottom, around distant regions that are drawn at their own scale. */
  insets: { box: [number, number, number, number]; label: string }[];
  warnings: string[];
}

const WIDTH = 4000;
const MARGIN = 40;
/** An inset's side, and the room for its label, as shares of the main frame's longer side. */
const INSET_SIDE = 0.16;
const INSET_LABEL = 0.035;
/** Properties that hold a name, the likeliest first. */
const NAMING = [/^(name|nom|nombre|nome|naam|gen)$/, /\b(name|nm)\b|nm$|name$/];

/** The property that gives the most features a name of their own. */
function namingKey(features: Boundary[]): string | undefined {
  const keys = [...new Set(features.flatMap(({ labels }) => [...labels.keys()]))];
  const variety = (key: string): number => new Set(features.map(({ labels }) => labels.get(key))).size;
  const candidates = NAMING.flatMap((pattern) => keys.filter((key) => pattern.test(wordsOf(key))));
  return candidates.find((key) => 2 * variety(key) > features.length);
}

/** The main frame, and a row of insets beneath it. */
function boxesFor(aspect: number, insets: number): { boxes: Box[]; label: number } {
  const height = Math.round(WIDTH * Math.min(2.5, Math.max(0.25, aspect)));
  const side = Math.floor(Math.min(INSET_SIDE * Math.max(WIDTH, height), WIDTH / Math.max(1, insets) - MARGIN));
  const row = Array.from({ length: insets }, (_, place): Box => {
    const left = MARGIN / 2 + place * (side + MARGIN);
    return [left, height + MARGIN, left + side, height + MARGIN + side];
  });
  return { boxes: [[0, 0, WIDTH, height], ...row], label: Math.min(side / 3, INSET_LABEL * Math.max(WIDTH, height)) };
}

/**
 * Finds each region's shape in GeoJSON (text, or parsed), and projects it for `situationView`. Features are matched by
 * the property `mapKey`, or else by whichever property or id finds the most regions.
 */
export function regionMap(
  geoJson: string | object,
  regions: readonly (string | null | undefined)[],
  { mapKey }: { mapKey?: string } = {},
): RegionMap {
  const { features, coordinates } = readBoundaries(geoJson);
  const projected = coordinates !== "degrees";
  const named = regions.filter((region) => typeof region === "string");
  if (named.length === 0)
    throw new InputError(
      `The data name no region to find on the map. Give ${option("region", "all")}, or leave out ${option("map")}.`,
    );
  const { regions: paired, warnings } = matchRegions(features, named, mapKey);
  const key = namingKey(features);
  const names = features.map(({ labels }) => labels.get(key ?? "") ?? null);
  const polygons = features.map((feature) => (projected ? feature.polygons : feature.polygons.map(rewind)));
  const matched = [...features.keys()].filter((feature) => paired[feature] !== undefined);
  const shown = matched.map((feature) => polygons[feature]);
  const frames = projected ? [{ features: [...shown.keys()], polygons: shown.flat() }] : chooseFrames(shown);
  const projections = frames.map((frame) => projectionFor(frame.polygons, coordinates));
  const { boxes, label } = boxesFor(aspectOf(projections[0], frames[0].polygons), frames.length - 1);
  frames.forEach((frame, place) =>
    fitInto(projections[place], frame.polygons, boxes[place], [MARGIN, place > 0 ? label : MARGIN, MARGIN, MARGIN]),
  );
  const frameOf = new Map(frames.flatMap((frame, place) => frame.features.map((own) => [matched[own], place])));
  const shapes = features.map((_, feature) => ({
    region: paired[feature] ?? null,
    name: names[feature],
    rings: projectRings(projections[frameOf.get(feature) ?? 0], polygons[feature]),
  }));
  const insets = frames.slice(1).map((frame, place) => ({
    box: boxes[place + 1],
    label: [...new Set(frame.features.map((own) => names[matched[own]] ?? paired[matched[own]]))].join(", "),
  }));
  const height = boxes[boxes.length - 1][3] + (insets.length > 0 ? MARGIN / 2 : 0);
  return { width: WIDTH, height, shapes: shapes.filter(({ rings }) => rings.length > 0), insets, warnings };
}
