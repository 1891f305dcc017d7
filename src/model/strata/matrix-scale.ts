import { InputError } from "../../errors/input-error.ts";
import { leadingEigenvalue, type Multiply, spectralRadius } from "../../numerics/leading-eigenvalue.ts";
import type { Difference } from "./differences.ts";
import type { Layout } from "./layout.ts";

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

function radiusOf(layout: Layout, differences: ReadonlyMap<string, Difference>): number {
  const [rows, columns] = ["susceptibility", "infectivity"].map((name) => differences.get(name)?.values);
  if (!rows && !columns) return layout.dimensions.reduce((radius, { mixing }) => radius * spectralRadius(mixing), 1);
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
