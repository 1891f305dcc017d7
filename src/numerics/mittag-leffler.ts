import { checkNumber } from "../errors/checks.ts";
import { gamma } from "./gamma.ts";

type Complex = [real: number, imaginary: number];

/** Nodes are dropped once e^s has fallen by e to this power. */
const NEGLIGIBLE_EXPONENT = 44;
const VALUES_PER_NODE = 8;
/** Γ overflows just above this. */
const LARGEST_BETA = 170;

function times([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

function exponential(real: number, imaginary: number): Complex {
  const size = Math.exp(real);
  return [size * Math.cos(imaginary), size * Math.sin(imaginary)];
}

/** s^power − 1, given ln s, without cancellation at small powers. */
function powerLessOne([logSize, angle]: Complex, power: number): Complex {
  const [grown, turn] = [Math.expm1(power * logSize), power * angle];
  return [grown * Math.cos(turn) - 2 * Math.sin(turn / 2) ** 2, (grown + 1) * Math.sin(turn)];
}

/**
 * The trapezoid rule on the parabola s = μ (1 + iu)² (Weideman and Trefethen 2007). Each node holds four complex
 * numbers, and adds the real part of (A + B x) / ((s^α + x)(s^pivot + x)).
 */
function contourNodes(order: number, beta: number, pivot: number | null): Float64Array {
  const vertex = Math.max(1.5, beta - order);
  const step = Math.min(0.125, 0.25 / Math.sqrt(vertex));
  const values: number[] = [];
  for (let k = 0; vertex * (k * step) ** 2 < NEGLIGIBLE_EXPONENT; k++) {
    const u = k * step;
    const s: Complex = [vertex * (1 - u * u), 2 * vertex * u];
    const logS: Complex = [Math.log(vertex * (1 + u * u)), 2 * Math.atan(u)];
    const power = exponential(order * logS[0], order * logS[1]);
    const width = ((k === 0 ? 1 : 2) * step * vertex) / Math.PI;
    if (pivot === null) {
      const integrand = exponential(s[0] + (order - beta) * logS[0], s[1] + (order - beta) * logS[1]);
      const weight = times([width, width * u], integrand);
      values.push(...weight, ...weight, ...power, 1, 0);
    } else {
      const weight = times([width, width * u], exponential(...s));
      values.push(...times(weight, times(power, powerLessOne(logS, pivot - beta))));
      values.push(...times(weight, powerLessOne(logS, order - beta)), ...power, ...(pivot === 1 ? s : [1, 0]));
    }
  }
  return Float64Array.from(values);
}

/**
 * The function x ↦ E_{α,β}(−x) for x ≥ 0, prepared for many calls. It does not check its arguments.
 *
 * It inverts the Laplace transform s^(α−β) / (s^α + x). That nearly equals 1 / (s + x) when α and β are near 1, and
 * 1 / (1 + x) when they are near 0. Both have known inverses, e^−x and 0, so only the difference is integrated,
 * which keeps the relative error small where the function itself is tiny.
 */
export function mittagLefflerDecay(order: number, beta = 1): (x: number) => number {
  const pivot = beta < 0.5 ? 0 : beta < 1.5 ? 1 : null;
  const nodes = contourNodes(order, beta, pivot);
  const atZero = 1 / gamma(beta);
  return (x) => {
    if (x === 0) return atZero;
    if (x === Infinity) return 0;
    const scale = 1 / (1 + x);
    const share = x * scale;
    let sum = 0;
    for (let i = nodes.length - VALUES_PER_NODE; i >= 0; i -= VALUES_PER_NODE) {
      const a = nodes[i + 4] * scale + share;
      const b = nodes[i + 5] * scale;
      const c = nodes[i + 6] * scale + share;
      const d = nodes[i + 7] * scale;
      const real = a * c - b * d;
      const imaginary = a * d + b * c;
      const top =
        (nodes[i] * scale + nodes[i + 2] * share) * real + (nodes[i + 1] * scale + nodes[i + 3] * share) * imaginary;
      sum += top / (real * real + imaginary * imaginary);
    }
    return sum * scale + (pivot === 1 ? Math.exp(-x) : 0);
  };
}

let lastUsed: { order: number; beta: number; decay: (x: number) => number } | undefined;

/**
 * The Mittag-Leffler function E_{α,β}(x) = Σ x^k / Γ(αk + β), for x ≤ 0, an order α in (0, 1] and β > 0. It is e^x
 * at order 1, and decays as a power at any lower order. The relative error is below 1e-12, except beside the zero
 * that it has when β < α.
 *
 * @example mittagLeffler(-1, 0.5); // 0.4276, which is e · erfc(1)
 */
export function mittagLeffler(x: number, order: number, beta = 1): number {
  checkNumber("The argument of the Mittag-Leffler function", x, { max: 0 });
  if (!lastUsed || lastUsed.order !== order || lastUsed.beta !== beta) {
    checkNumber("The order of the Mittag-Leffler function", order, { above: 0, max: 1 });
    checkNumber("The second parameter of the Mittag-Leffler function", beta, { above: 0, max: LARGEST_BETA });
    lastUsed = { order, beta, decay: mittagLefflerDecay(order, beta) };
  }
  return lastUsed.decay(-x);
}
