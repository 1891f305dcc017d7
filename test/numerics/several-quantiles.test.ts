import fc from "fast-check";
import { expect, test } from "vitest";
import { severalQuantiles } from "../../src/numerics/several-quantiles.ts";
import { quantile } from "../../src/numerics/statistics.ts";

test("binned quantiles are those of a full sort, with ties and outliers", () => {
  const levels = [0, 0.01, 0.3, 0.5, 0.975, 1];
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: 1e-3, max: 1e12, noNaN: true }));
  const property = fc.property(fc.array(value, { minLength: 1, maxLength: 200, size: "max" }), (values) => {
    expect(severalQuantiles(values.length, levels)(Float64Array.from(values))).toEqual(
      levels.map((level) => quantile(values, level)),
    );
  });
  fc.assert(property, { seed: 1 });
});
