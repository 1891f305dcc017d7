/** A square from its south-west corner, anticlockwise as RFC 7946 asks. */
export function box(x: number, y: number, side = 1): number[][] {
  return [0, 1, 2, 3, 0].map((corner) => [
    x + side * Number(corner === 1 || corner === 2),
    y + side * Number(corner > 1),
  ]);
}

export function feature(properties: object, coordinates: number[][][]): object {
  return { type: "Feature", properties, geometry: { type: "Polygon", coordinates } };
}

export function collection(...features: object[]): object {
  return { type: "FeatureCollection", features };
}
