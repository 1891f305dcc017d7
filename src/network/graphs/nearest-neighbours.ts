import type { Positions } from "../graph.ts";

const LEAF_SIZE = 12;

/** Reorders points so that the one at `middle` has none above it before it, and none below it after (Hoare's select). */
function partition(keys: Float64Array, others: Float64Array, low: number, high: number, middle: number): void {
  while (low < high) {
    const pivot = keys[middle];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[left] < pivot) left++;
      while (keys[right] > pivot) right--;
      if (left > right) break;
      const key = keys[left];
      const other = others[left];
      keys[left] = keys[right];
      others[left++] = others[right];
      keys[right] = key;
      others[right--] = other;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
}

/** Sorts points into an implicit k-d tree: each range is split at its middle, on x and y in turn. */
function sortIntoTree(keys: Float64Array, others: Float64Array, low: number, high: number): void {
  if (high - low < LEAF_SIZE) return;
  const middle = (low + high) >> 1;
  partition(keys, others, low, high, middle);
  sortIntoTree(others, keys, low, middle - 1);
  sortIntoTree(others, keys, middle + 1, high);
}

/**
 * The pairs (point, one of its `count` nearest), by a k-d tree. The points are reordered in place, into an order in
 * which near points have near numbers: that also keeps an epidemic's memory accesses close together.
 */
export function joinNearest({ x, y }: Positions, count: number, ends: Int32Array): void {
  sortIntoTree(x, y, 0, x.length - 1);
  const squares = new Float64Array(count);
  const found = new Int32Array(count);

  function scan(point: number, low: number, high: number): void {
    for (let other = low; other <= high; other++) {
      const dx = x[other] - x[point];
      const dy = y[other] - y[point];
      const square = dx * dx + dy * dy;
      if (square >= squares[count - 1] || other === point) continue;
      let rank = count - 1;
      for (; rank > 0 && squares[rank - 1] > square; rank--) {
        squares[rank] = squares[rank - 1];
        found[rank] = found[rank - 1];
      }
      squares[rank] = square;
      found[rank] = other;
    }
  }

  function search(point: number, keys: Float64Array, others: Float64Array, low: number, high: number): void {
    if (high - low < LEAF_SIZE) return scan(point, low, high);
    const middle = (low + high) >> 1;
    const gap = keys[point] - keys[middle];
    if (gap < 0) search(point, others, keys, low, middle - 1);
    else search(point, others, keys, middle + 1, high);
    if (gap * gap >= squares[count - 1]) return;
    scan(point, middle, middle);
    if (gap < 0) search(point, others, keys, middle + 1, high);
    else search(point, others, keys, low, middle - 1);
  }

  for (let point = 0, end = 0; point < x.length; point++) {
    for (let rank = 0; rank < count; rank++) squares[rank] = Infinity;
    search(point, x, y, 0, x.length - 1);
    for (let rank = 0; rank < count; rank++) {
      ends[end++] = point;
      ends[end++] = found[rank];
    }
  }
}
