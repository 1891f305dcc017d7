const BLOCK_BYTES = 1 << 16;

let block = new ArrayBuffer(BLOCK_BYTES);
let used = 0;

/**
 * A new vector of zeros, cut from a shared block, which is several times as quick as giving it memory of its own. Memory
 * is never handed out twice. Use it for short-lived vectors only: one that is kept, or sent to a thread, takes its block along.
 */
export function pooledVector(length: number): Float64Array {
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  if (bytes > BLOCK_BYTES / 4) return new Float64Array(length);
  if (used + bytes > BLOCK_BYTES) [block, used] = [new ArrayBuffer(BLOCK_BYTES), 0];
  used += bytes;
  return new Float64Array(block, used - bytes, length);
}
