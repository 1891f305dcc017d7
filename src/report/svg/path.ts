import { curveLinear, curveStepAfter, line } from "d3-shape";

export type Point = [x: number, y: number];

/** Far outside any chart, yet near enough for renderers that work in single precision. */
const FAR = 1e5;

export function nearby(pixel: number): number {
  return Math.max(-FAR, Math.min(FAR, pixel));
}

/** A pixel coordinate for a path. */
export function tenths(pixel: number): number {
  return Math.round(nearby(pixel) * 10) / 10;
}

/**
 * The points from `start` up to `end` that decide how a line looks: of each run within one pixel column, the first,
 * lowest, highest and last (M4, Jugel et al. 2014). No spike is lost, however long the series.
 */
export function thinLine(xs: Float64Array, ys: Float64Array, start: number, end: number): Point[] {
  const kept: Point[] = [];
  for (let first = start, next: number; first < end; first = next) {
    const column = Math.floor(xs[first]);
    let [least, most] = [first, first];
    for (next = first + 1; next < end && Math.floor(xs[next]) === column; next++) {
      if (ys[next] < ys[least]) least = next;
      if (ys[next] > ys[most]) most = next;
    }
    let last = -1;
    for (const index of [first, Math.min(least, most), Math.max(least, most), next - 1]) {
      if (index > last) kept.push([nearby(xs[index]), nearby(ys[index])]);
      last = index;
    }
  }
  return kept;
}

/** The unbroken stretches of indices at which something can be drawn. */
export function stretches(length: number, drawable: (index: number) => boolean): [start: number, end: number][] {
  const found: [number, number][] = [];
  for (let index = 0; index < length; index++) {
    const start = index;
    while (index < length && drawable(index)) index++;
    if (index > start) found.push([start, index]);
  }
  return found;
}

export function pathThrough(points: Point[], step = false): string {
  const trace = line().curve(step ? curveStepAfter : curveLinear);
  return trace(points.map(([x, y]) => [tenths(x), tenths(y)])) ?? "";
}
