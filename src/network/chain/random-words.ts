import type { Random } from "../../numerics/random.ts";

/** Fills generator state from a run's stream. */
export function seedWords(state: Int32Array, random: Random): void {
  for (let word = 0; word < state.length; word++) state[word] = random() * 2 ** 32;
}

/**
 * The next 32 bits of one of four generators whose states are interleaved, as SIMD lanes hold them. This is
 * Doty-Humphrey's sfc32, which needs no multiplication and whose low bits are as good as its high ones.
 */
export function nextWord(state: Int32Array, lane: number): number {
  const b = state[lane + 4];
  const c = state[lane + 8];
  const word = (state[lane] + b + state[lane + 12]++) | 0;
  state[lane] = b ^ (b >>> 9);
  state[lane + 4] = c + (c << 3);
  state[lane + 8] = ((c << 21) | (c >>> 11)) + word;
  return word;
}

export const GENERATOR_WORDS = 16;

/** The same step for all four lanes, in WebAssembly text. The state is in $a, $b, $c and $counter; the bits go to $word. */
export const NEXT_WORDS_TEXT = `
  (local.set $word (i32x4.add (i32x4.add (local.get $a) (local.get $counter)) (local.get $b)))
  (local.set $counter (i32x4.sub (local.get $counter) (v128.const i32x4 -1 -1 -1 -1)))
  (local.set $a (v128.xor (local.get $b) (i32x4.shr_u (local.get $b) (i32.const 9))))
  (local.set $b (i32x4.add (local.get $c) (i32x4.shl (local.get $c) (i32.const 3))))
  (local.set $c (i32x4.add (local.get $word)
    (v128.or (i32x4.shl (local.get $c) (i32.const 21)) (i32x4.shr_u (local.get $c) (i32.const 11)))))`;
