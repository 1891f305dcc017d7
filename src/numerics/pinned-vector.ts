/**
 * A vector of zeros outside the collected heap. The engine never moves it, so generated code that closes over it gets
 * a fixed address and no bounds checks. It is slow to make: keep it for many solves.
 */
export function pinnedVector(length: number): Float64Array {
  return new Float64Array(new ArrayBuffer(Float64Array.BYTES_PER_ELEMENT * length));
}
