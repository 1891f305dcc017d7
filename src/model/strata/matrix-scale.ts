import { InputError } from "../../errors/input-error.ts";
import { leadingEigenvalue, type Multiply, spectralRadius } from "../../numerics/leading-eigenvalue.ts";
import type { Strata } from "../model.ts";
import { roleOf } from "../parameter-roles.ts";
import type { Values } from "../parameters.ts";
import type { Difference } from "./differences.ts";
import type { Dimension } from "./division.ts";
import type { Layout } from "./layout.ts";
import { TRAVEL_SCALE } from "./travel.ts";

/** The product of the dimensions' matrices, one dimension at a time. */
function mixingOf(layout: Layout): (vector: Float64Array) => void {
  const lines = layout.axes.map((axis) => layout.linesAlong(axis));
  return (vector) =>
    layout.dimensions.forEach(({ mixing }, axis) => {
      for (const line of lines[axis]) {
        const before = Float64Array.from(line, (group) => vector[group]);
        mixing.forEach((row, level) => {
          let total = 0;
          for (let other = 0; other < before.length; other++) total += row[other] * before[other];
          vector[line[level]] = total;
        });
      }
    });
}

const radii = new WeakMap<Dimension["mixing"], number>();

/** The leading eigenvalue of a Kronecker product is the product of its factors'. */
function productRadius(dimensions: readonly Dimension[]): number {
  return dimensions.reduce((radius, { mixing }) => {
    if (!radii.has(mixing)) radii.set(mixing, spectralRadius(mixing));
    return radius * (radii.get(mixing) as number);
  }, 1);
}

/** Whether, at these values, the groups share one course of disease and their contacts leave its spread as it was. */
export function spreadsAsUndivided({ plain, division, scale }: Strata, values: Values): boolean {
  if (!division || (values[TRAVEL_SCALE] ?? 1) !== 1) return false;
  const { dimensions, byGroup } = division;
  return (
    dimensions.every(({ migration }) => !migration) &&
    Object.keys(byGroup).every((name) => roleOf(plain, name) === "seed") &&
    Math.abs(values[scale] * productRadius(dimensions) - 1) < 1e-14
  );
}

function radiusOf(layout: Layout, differences: ReadonlyMap<string, Difference>): number {
  const [rows, columns] = ["susceptibility", "infectivity"].map((name) => differences.get(name)?.values);
  if (!rows && !columns) return productRadius(layout.dimensions);
  const mix = mixingOf(layout);
  const multiply: Multiply = (vector, out) => {
    vector.forEach((value, group) => (out[group] = value * (columns?.[group] ?? 1)));
    mix(out);
    out.forEach((value, group) => (out[group] = value * (rows?.[group] ?? 1)));
  };
  return leadingEigenvalue(multiply, new Float64Array(layout.groups.length).fill(1));
}

/** With the same course of disease in every group, R0 is multiplied by the weighted matrix's leading eigenvalue. */
export function matrixScale(layout: Layout, differences: ReadonlyMap<string, Difference>): number {
  const radius = radiusOf(layout, differences);
  const largest = layout.dimensions.reduce(
    (product, { mixing }) => product * Math.max(...mixing.map((row) => Math.max(...row))),
    1,
  );
  if (radius > 1e-12 * largest) return 1 / radius;
  throw new InputError(
    "With these contacts, susceptibility and infectivity, no chain of infection can go on, so no scale gives the stated R0.",
  );
}
