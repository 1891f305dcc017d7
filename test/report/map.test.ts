import { describe, expect, test } from "vitest";
import { regionMap } from "../../src/charts-library.ts";
import type { Chart } from "../../src/report/chart.ts";
import type { RegionMap } from "../../src/report/map/region-map.ts";
import { chartToSvg } from "../../src/report/svg/chart-svg.ts";
import { box, collection, feature } from "../support/geojson.ts";

const ringsOf = ({ shapes }: RegionMap, name: string) =>
  shapes.filter(({ region }) => region === name).flatMap(({ rings }) => rings);

/** By the shoelace formula. Holes run the other way, and so are taken off. */
function areaOf(map: RegionMap, name: string) {
  let twice = 0;
  for (const ring of ringsOf(map, name))
    for (let at = 0; at < ring.length; at += 2)
      twice += ring[at] * ring[(at + 3) % ring.length] - ring[(at + 2) % ring.length] * ring[at + 1];
  return Math.abs(twice) / 2;
}

function boundsOf(map: RegionMap, name: string) {
  const [xs, ys] = [0, 1].map((axis) => ringsOf(map, name).flatMap((ring) => ring.filter((_, at) => at % 2 === axis)));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

/** Squares side by side, one for each set of properties. */
const row = (...properties: object[]) => collection(...properties.map((own, at) => feature(own, [box(at, 0)])));
const regionsOf = ({ shapes }: RegionMap) => shapes.map(({ region }) => region);

describe("projection", () => {
  test("areas keep their ratio: a cell at 60° north is half of one on the equator", () => {
    const map = regionMap(
      collection(feature({ name: "A" }, [box(0, -1, 2)]), feature({ name: "B" }, [box(0, 59, 2)])),
      ["A", "B"],
    );
    expect(areaOf(map, "B") / areaOf(map, "A")).toBeCloseTo(0.5, 1);
    expect(boundsOf(map, "B").bottom).toBeLessThan(boundsOf(map, "A").top);
  });

  test.each([
    [false, false],
    [false, true],
    [true, false],
    [true, true],
  ])("a hole takes off its quarter, with the outline reversed %s and the hole %s", (outline, hole) => {
    const turn = (ring: number[][], reversed: boolean) => (reversed ? ring.toReversed() : ring);
    const holed = feature({ name: "A" }, [turn(box(0, 0, 2), outline), turn(box(0.5, 0.5), hole)]);
    const map = regionMap(collection(holed, feature({ name: "B" }, [box(2, 0, 2)])), ["A", "B"]);
    expect(areaOf(map, "A") / areaOf(map, "B")).toBeCloseTo(0.75, 2);
  });

  test.each([-180, 180])("regions on both sides of the antimeridian are neighbours, with the east at %d", (east) => {
    const map = regionMap(
      collection(feature({ name: "W" }, [box(179, -17)]), feature({ name: "E" }, [box(east, -17)])),
      ["W", "E"],
    );
    expect(Math.abs(boundsOf(map, "E").left - boundsOf(map, "W").right)).toBeLessThan(2);
    expect(areaOf(map, "W")).toBeGreaterThan(0.4 * map.width * map.height);
  });

  test("a band around the pole is not turned inside out when its first ring is the inner one", () => {
    const circle = (latitude: number) => Array.from({ length: 73 }, (_, step) => [5 * step - 180, latitude]);
    const world = collection(
      feature({ name: "Ice" }, [circle(-89.9), circle(-70)]),
      feature({ name: "North" }, [box(0, 60, 10)]),
    );
    const map = regionMap(world, ["Ice", "North"]);
    const sin = (degrees: number) => Math.sin((degrees * Math.PI) / 180);
    const expected = (360 * (1 - sin(70))) / (10 * (sin(70) - sin(60)));
    expect(areaOf(map, "Ice") / areaOf(map, "North") / expected).toBeCloseTo(1, 1);
  });

  test("metres are drawn with y upwards, and pixels with y downwards", () => {
    const isAbove = (unit: number) => {
      const plane = collection(
        feature({ name: "A" }, [box(0, 4 * unit, unit)]),
        feature({ name: "B" }, [box(0, 3 * unit, unit)]),
      );
      const map = regionMap(plane, ["A", "B"]);
      expect(areaOf(map, "A") / areaOf(map, "B")).toBeCloseTo(1, 2);
      return boundsOf(map, "A").top < boundsOf(map, "B").top;
    };
    expect([isAbove(1e5), isAbove(100)]).toEqual([true, false]);
  });

  test("a distant region goes in an inset, and leaves the rest their size", () => {
    const near = [0, 1, 2, 3].map((at) => feature({ name: `N${at}` }, [box(at, 45)]));
    const map = regionMap(collection(...near, feature({ name: "Isle" }, [box(55, -21)])), [
      "N0",
      "N1",
      "N2",
      "N3",
      "Isle",
    ]);
    expect(map.insets.map(({ label }) => label)).toEqual(["Isle"]);
    expect(boundsOf(map, "N3").right - boundsOf(map, "N0").left).toBeGreaterThan(0.9 * map.width);
    expect(boundsOf(map, "Isle").top).toBeGreaterThanOrEqual(map.insets[0].box[1]);
    expect(boundsOf(map, "Isle").right).toBeLessThanOrEqual(map.insets[0].box[2]);
  });

  test("a collection's polygons count, even if left open, and its points do not", () => {
    const geometries = [
      { type: "Point", coordinates: [90, 0] },
      { type: "Polygon", coordinates: [box(0, 0).slice(0, -1)] },
      { type: "GeometryCollection", geometries: [{ type: "MultiPolygon", coordinates: [[box(1, 0)]] }] },
    ];
    const mixed = { type: "Feature", id: "A", geometry: { type: "GeometryCollection", geometries } };
    const map = regionMap(collection(mixed, feature({ id: "B" }, [box(2, 0)]), { type: "Feature", geometry: null }), [
      "A",
      "B",
    ]);
    expect(areaOf(map, "A") / areaOf(map, "B")).toBeCloseTo(2, 2);
  });
});

describe("matching", () => {
  test("the property that finds the most regions is used, whatever the case, accents or leading zeros", () => {
    const map = row({ name: "Île-de-France", code: 1, rank: 2 }, { name: "BRETAGNE", code: 2, rank: 7 });
    expect(regionsOf(regionMap(map, ["Bretagne", "ile de france"]))).toEqual(["ile de france", "Bretagne"]);
    expect(regionsOf(regionMap(map, ["02", "01"]))).toEqual(["01", "02"]);
  });

  test("countries match by code, other name and abbreviation, but not by likeness", () => {
    const names = ["Germany", "United States of America", "Dem. Rep. Congo", "North Korea", "St. Lucia", "Nigeria"];
    const regions = ["DE", "US", "Congo (Kinshasa)", "Korea, North", "Saint Lucia", "Niger"];
    const map = regionMap(row(...names.map((name) => ({ name }))), regions);
    expect(regionsOf(map).filter(Boolean)).toEqual(regions.slice(0, 5));
    expect(map.warnings).toEqual([expect.stringMatching(/no shape for 1 region: Niger\..*`mapKey`/)]);
  });

  test("a national total does not take the shapes that name its country", () => {
    const map = row(
      { code: "01", country: "US" },
      { code: "02", country: "US" },
      { code: "03", country: "US" },
      { code: "04" },
    );
    expect(regionsOf(regionMap(map, ["US", "01", "02", "04"]))).toEqual(["01", "02", null, "04"]);
  });

  test("a name that one property lacks is found under another", () => {
    const map = row({ a: "North", b: "Nord" }, { a: "South", b: "Sud" }, { a: "West", b: "Ouest" });
    expect(regionsOf(regionMap(map, ["North", "South", "Ouest"]))).toEqual(["North", "South", "Ouest"]);
  });

  test("two properties that disagree are refused until one is chosen", () => {
    const map = row({ row: 1, Code: 2 }, { row: 2, Code: 1 });
    expect(() => regionMap(map, ["1", "2"])).toThrow(/"row" and "Code" both match/);
    expect(regionsOf(regionMap(map, ["1", "2"], { mapKey: "code" }))).toEqual(["2", "1"]);
    expect(() => regionMap(map, ["1", "2"], { mapKey: "Cod" })).toThrow(/Did you mean "Code"/);
  });

  test("a name on several shapes is pointed out", () => {
    const map = regionMap(row({ name: "A" }, { name: "A" }, { name: "B" }, { name: "C" }), ["A", "B", "C"]);
    expect(map.warnings).toEqual([expect.stringContaining('Several shapes on the map have the "name" of A')]);
  });
});

test.each([
  ['{"type":"Topology","objects":{}}', /is TopoJSON/],
  ["<kml/>", /is XML/],
  ["date,cases", /is not JSON/],
  [" ", /is empty/],
  ['{"type":"FeatureCollection","features":[', /cut short/],
  ["[1, 2]", /without any features/],
  ['{"features":[{"geometry":{"rings":[]}}]}', /Esri/],
  ['{"type":"Point","coordinates":[1,2]}', /no polygons/],
  ['{"type":"Polygon","coordinates":[[1,2]]}', /Feature 1 .* not nested/],
  ['{"type":"Polygon","coordinates":[[["a",2]]]}', /Feature 1 .* not two numbers/],
  [JSON.stringify(row({ name: "Elsewhere" })), /No shape .* "A".*name "Elsewhere"/],
])("%s is refused", (text, message) => {
  expect(() => regionMap(text, ["A"])).toThrow(message);
});

test("a shape too small to see is a dot, and labels stay text", () => {
  const shapes = [
    { rings: [[0, 0, 1000, 0, 1000, 500]], kind: 0, label: "<b>Large", dotted: true },
    { rings: [[100, 400, 101, 400, 101, 401]], kind: 0, label: "Tiny", dotted: true },
  ];
  const marks: Chart["marks"] = [{ type: "shapes", width: 1000, height: 500, shapes, legend: [{ name: "Only kind" }] }];
  const svg = chartToSvg({ title: "Map", x: { label: "" }, y: { label: "" }, marks });
  expect(svg.match(/<(\w+)[^>]*><title>(Tiny|&lt;b&gt;Large)/g)?.map((found) => found.split(" ")[0])).toEqual([
    "<path",
    "<circle",
  ]);
  expect(svg).toContain(">Only kind</text>");
});
