import type { Random } from "../../numerics/random.ts";

/** The state of four generators, interleaved as SIMD lanes hold them. */
export const GENERATOR_WORDS = 16;

/** Fills generator state from a run's stream. */
export function seedWords(state: Int32Array, random: Random): Int32Array {
  for (let word = 0; word < GENERATOR_WORDS; word++) state[word] = random() * 2 ** 32;
  return state;
}

/** Random 32-bit words by Doty-Humphrey's sfc32, which needs no multiplication and whose low bits are sound too. */
export class RandomWords {
  private a = 0;
  private b = 0;
  private c = 0;
  private counter = 0;

  load(state: Int32Array, lane: number): void {
    this.a = state[lane];
    this.b = state[lane + 4];
    this.c = state[lane + 8];
    this.counter = state[lane + 12];
  }

  save(state: Int32Array, lane: number): void {
    state[lane] = this.a;
    state[lane + 4] = this.b;
    state[lane + 8] = this.c;
    state[lane + 12] = this.counter;
  }

  next(): number {
    const { a, b, c, counter } = this;
    const word = (a + b + counter) | 0;
    this.counter = (counter + 1) | 0;
    this.a = b ^ (b >>> 9);
    this.b = (c + (c << 3)) | 0;
    this.c = (((c << 21) | (c >>> 11)) + word) | 0;
    return word;
  }
}

/** The same step for all four lanes, in WebAssembly text. The state is in $a, $b, $c and $counter; the bits go to $word. */
export const NEXT_WORDS_TEXT = `
  (local.set $word (i32x4.add (i32x4.add (local.get $a) (local.get $counter)) (local.get $b)))
  (local.set $counter (i32x4.sub (local.get $counter) (v128.const i32x4 -1 -1 -1 -1)))
  (local.set $a (v128.xor (local.get $b) (i32x4.shr_u (local.get $b) (i32.const 9))))
  (local.set $b (i32x4.add (local.get $c) (i32x4.shl (local.get $c) (i32.const 3))))
  (local.set $c (i32x4.add (local.get $word)
    (v128.or (i32x4.shl (local.get $c) (i32.const 21)) (i32x4.shr_u (local.get $c) (i32.const 11)))))`;
