/** The integral of f is about the sum of weights[i] · f(nodes[i]). */
export interface QuadratureRule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** The Legendre polynomial of this degree at x, and its slope. */
function legendre(degree: number, x: number): [number, number] {
  let [previous, value] = [1, x];
  for (let k = 2; k <= degree; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  return [value, (degree * (x * value - previous)) / (x * x - 1)];
}

/** The Gauss-Legendre rule on [low, high], nodes rising. It is exact for polynomials of degree below 2 · count. */
export function gaussLegendre(count: number, low = -1, high = 1): QuadratureRule {
  const rule = { nodes: new Float64Array(count), weights: new Float64Array(count) };
  for (let i = 0; i < count; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    for (let step = 0; step < 6; step++) {
      const [value, slope] = legendre(count, x);
      x -= value / slope;
    }
    rule.nodes[i] = (low + high) / 2 + (x * (high - low)) / 2;
    rule.weights[i] = (high - low) / ((1 - x * x) * legendre(count, x)[1] ** 2);
  }
  return rule;
}

const MOST_PANELS = 4000;
const PANEL_RULE = /* @__PURE__ */ gaussLegendre(10, 0, 1);

interface Panel {
  low: number;
  high: number;
  halves: [number, number];
  error: number;
}

function applyRule(f: (x: number) => number, low: number, high: number): number {
  const { nodes, weights } = PANEL_RULE;
  let total = 0;
  for (let i = 0; i < nodes.length; i++) total += weights[i] * f(low + nodes[i] * (high - low));
  return total * (high - low);
}

function makePanel(f: (x: number) => number, low: number, high: number, whole: number): Panel {
  const middle = (low + high) / 2;
  const halves: [number, number] = [applyRule(f, low, middle), applyRule(f, middle, high)];
  return { low, high, halves, error: Math.abs(halves[0] + halves[1] - whole) };
}

/**
 * The integral of f from `low` to `high`, which may be Infinity, by halving the panel with the largest error until
 * the total error is below `tolerance` times the integral of |f|. The ends are never evaluated, so f may be singular
 * at 0. Split the range at any jump or narrow spike. Throws a RangeError if the integral does not converge.
 *
 * @example integrate((x) => Math.exp(-x), 0, Infinity); // 1
 */
export function integrate(f: (x: number) => number, low: number, high: number, tolerance = 1e-11): number {
  if (high === Infinity) {
    return integrate(f, low, low + 1, tolerance) + integrate((u) => f(low + 1 / u) / u / u, 0, 1, tolerance);
  }
  const panels = [makePanel(f, low, high, applyRule(f, low, high))];
  while (panels.length < MOST_PANELS) {
    let [total, size, error, worst] = [0, 0, 0, 0];
    panels.forEach((panel, i) => {
      total += panel.halves[0] + panel.halves[1];
      size += Math.abs(panel.halves[0]) + Math.abs(panel.halves[1]);
      error += panel.error;
      if (panel.error > panels[worst].error) worst = i;
    });
    if (!Number.isFinite(total)) break;
    if (error <= tolerance * size) return total;
    const split = panels[worst];
    const middle = (split.low + split.high) / 2;
    panels[worst] = makePanel(f, split.low, middle, split.halves[0]);
    panels.push(makePanel(f, middle, split.high, split.halves[1]));
  }
  throw new RangeError(`The integral from ${low} to ${high} did not converge.`);
}
