import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeData, encodeData, fingerprint } from "../../src/node/running/plain-data.ts";

test("plain data comes back as it went, with typed arrays, NaN, −0 and keys that look like tags", () => {
  const key = fc.oneof(fc.constantFrom("$", "value", "__proto__"), fc.string());
  const anything = fc.anything({ key, withTypedArray: true, withMap: true, withSet: true, maxDepth: 3 });
  const property = fc.property(anything, (value) => {
    fc.pre(!fc.stringify(value).includes("Clamped"));
    expect(decodeData(encodeData(value))).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  const awkward = [NaN, -0, -Infinity, Float64Array.of(1, NaN, 3).subarray(1)];
  expect(decodeData(encodeData(awkward))).toEqual(awkward);
});

test("code is not data", () => {
  expect(() => encodeData({ run: () => 1 })).toThrow("only plain data");
  expect(() => decodeData('{"$":"Function","value":"1"}')).toThrow("Unknown kind");
});

test("a fingerprint tells apart values that JSON confuses", () => {
  expect(new Set([NaN, null, Infinity].map((value) => fingerprint([value]))).size).toBe(3);
});
