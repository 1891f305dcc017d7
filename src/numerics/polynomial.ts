// Polynomials as their coefficients, lowest power first.
import { gaussLegendre } from "./quadrature.ts";

/** For each node, the polynomial that is 1 there and 0 at the others (Lagrange). */
export function cardinals(nodes: ArrayLike<number>): number[][] {
  return Array.from(nodes, (own) =>
    Array.from(nodes)
      .filter((other) => other !== own)
      .reduce(
        (terms, other) => [...terms, 0].map((term, k) => ((terms[k - 1] ?? 0) - other * term) / (own - other)),
        [1],
      ),
  );
}

export function polynomialAt(terms: readonly number[], x: number): number {
  let sum = 0;
  for (let k = terms.length - 1; k >= 0; k--) sum = sum * x + terms[k];
  return sum;
}

const NODES = /* @__PURE__ */ gaussLegendre(9, -0.5, 0.5).nodes;
const CARDINALS = /* @__PURE__ */ cardinals(NODES);
/** A cell gets a polynomial if the function changes by less than this factor over it, and it is among these. */
const [STEEPEST, FIRST_CELL, LAST_CELL] = [8, 2, 1e5];

/**
 * A quick copy of a costly positive function, which is smooth over cells of a length except at 0. It keeps about nine
 * digits however small the values are.
 */
export function tabulated(exact: (x: number) => number, length: number): (x: number) => number {
  const cells: (number[] | null)[] = [];
  const fit = (cell: number): number[] | null => {
    const values = Array.from(NODES, (node) => exact((cell + 0.5 + node) * length));
    if (!(Math.max(...values) < STEEPEST * Math.min(...values))) return null;
    return values.map((_, power) => values.reduce((sum, value, node) => sum + value * CARDINALS[node][power], 0));
  };
  return (x) => {
    const cell = Math.floor(x / length);
    if (!(cell >= FIRST_CELL && cell < LAST_CELL)) return exact(x);
    while (cells.length <= cell) cells.push(fit(cells.length));
    const terms = cells[cell];
    return terms ? polynomialAt(terms, x / length - cell - 0.5) : exact(x);
  };
}
