/** Positions along an axis: numbers, ISO dates on a "date" axis, or names on a "category" axis. Null leaves a gap. */
export type Positions = ArrayLike<number | string | null>;

export interface Axis {
  /** A linear axis without a label has no ticks either, which suits pictures. */
  label: string;
  /** Linear by default. A date axis takes ISO dates or day numbers. A log axis leaves out values that are not positive. */
  scale?: "linear" | "log" | "date" | "category";
  min?: number;
  max?: number;
}

interface Styled {
  /** Shown in the legend and on hover. Marks with one name share one legend entry. */
  name?: string;
  /** A place in the colour-blind-safe palette, or a neutral tone for data and guides. By default, by name. */
  color?: number | "ink" | "muted";
  opacity?: number;
}

export type Mark = Styled &
  (
    | { type: "line"; x: Positions; y: Positions; dashed?: boolean; step?: boolean; thin?: boolean }
    | { type: "band"; x: Positions; lower: Positions; upper: Positions }
    | { type: "points"; x: Positions; y: Positions; labels?: (string | null)[]; radius?: number }
    /** Bars run along whichever axis is not a category axis; upright if neither is. */
    | { type: "bars"; x: Positions; y: Positions }
    /** Points with error bars, along y, or along x when y is a category axis. A null end is drawn as open. */
    | { type: "intervals"; x: Positions; y: Positions; lower: Positions; upper: Positions }
    /** A labelled guide line at one x or one y. */
    | { type: "rule"; x?: number | string; y?: number; label?: string }
    /** A shaded range of x. */
    | { type: "span"; from: number | string; to: number | string; label?: string }
    /** A raster that fills the plot, row by row from the top; each cell is an index into `legend`. */
    | { type: "cells"; columns: number; cells: ArrayLike<number>; legend: (Styled & { name: string })[] }
    /** A map, already projected into a box of `width` by `height` with y downwards. It keeps its proportions. */
    | {
        type: "shapes";
        width: number;
        height: number;
        /**
         * Each ring is x, y, x, y and so on. `kind` is an index into `legend`, and `label` is shown on hover. A shape that
         * is `dotted` becomes a dot if it is too small to see.
         */
        shapes: { rings: ArrayLike<number>[]; kind: number; label?: string; dotted?: boolean }[];
        legend: (Styled & { name: string })[];
        /** Frames, as left, top, right and bottom, around distant parts that are drawn at their own scale. */
        insets?: { box: [number, number, number, number]; label: string }[];
      }
  );

/** A chart as plain data. One renderer draws it for files, reports and the workbench. */
export interface Chart {
  title: string;
  /** A sentence under the chart: how to read it, or what was assumed. */
  caption?: string;
  x: Axis;
  y: Axis;
  marks: Mark[];
  /** The least room for the labels of y, in pixels. Charts with the same line up, one above the other. */
  gutter?: number;
  /** Height over width. */
  aspect?: number;
}
