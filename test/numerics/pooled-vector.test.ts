import { expect, test } from "vitest";
import { pooledVector } from "../../src/numerics/pooled-vector.ts";

test("pooled vectors start at zero and never overlap, across blocks and at any length", () => {
  const vectors = Array.from({ length: 300 }, (_, index) => {
    const vector = pooledVector((index * index) % 2500);
    expect(vector.some((value) => value !== 0)).toBe(false);
    return vector.fill(index);
  });
  vectors.forEach((vector, index) => {
    expect(vector.length).toBe((index * index) % 2500);
    expect(vector.every((value) => value === index)).toBe(true);
  });
});
