// A small disturbance of an equilibrium that grows as exp(s · t) exists where a determinant of transforms is zero.
// The argument principle counts its zeros with a positive real part. Unlike eigenvalues, it holds for delays and memory.
import { affine, type Complex, complex, minus, over, plus, power, times } from "../../numerics/complex.ts";
import { zeroMatrix, zeros } from "../../numerics/linear.ts";
import type { Rates } from "./rates.ts";

const MOST_FREQUENCIES = 20_000;

function determinant(matrix: Complex[][]): Complex {
  const size = ({ re, im }: Complex): number => Math.hypot(re, im);
  let product = complex(1);
  matrix.forEach((_, k) => {
    let best = k;
    for (let row = k + 1; row < matrix.length; row++) if (size(matrix[row][k]) > size(matrix[best][k])) best = row;
    [matrix[k], matrix[best]] = [matrix[best], matrix[k]];
    product = affine(times(product, matrix[k][k]), best === k ? 1 : -1);
    for (const row of matrix.slice(k + 1)) {
      if (size(row[k]) === 0) continue;
      const factor = over(row[k], matrix[k][k]);
      for (let column = k + 1; column < row.length; column++)
        row[column] = minus(row[column], times(factor, matrix[k][column]));
    }
  });
  return product;
}

/** Each compartment's inflow, and then what competing flows take from each. */
function exchanges(rates: Rates): number[] {
  const { compartments, flows } = rates.open;
  const totals = zeros(2 * compartments.length);
  rates.evaluate();
  flows.forEach(({ from, to, timed }, flow) => {
    if (from >= 0 && !timed) totals[compartments.length + from] += rates.out[flow];
    for (const { compartment, share } of to) totals[compartment] += rates.valueOf(share) * rates.out[flow];
  });
  return totals;
}

/** The characteristic function at an equilibrium. It tends to 1 far from the origin. */
function characteristic(rates: Rates, counts: readonly number[]): (s: Complex) => Complex {
  const { variables, compartments } = rates.open;
  const floor = 1e-12 * counts.reduce((sum, count) => sum + count);
  rates.settle(counts.map((count) => Math.max(count, floor)));
  const point = Array.from(rates.variables);
  const slopes = zeroMatrix(2 * counts.length, point.length);
  point.forEach((value, index) => {
    const nudge = 1e-5 * Math.max(Math.abs(value), floor);
    const [above, below] = [value + nudge, value - nudge].map(
      (moved) => ((rates.variables[index] = moved), exchanges(rates)),
    );
    rates.variables[index] = value;
    slopes.forEach((row, total) => (row[index] = (above[total] - below[total]) / (2 * nudge)));
  });
  const inflows = exchanges(rates);
  const hazards = counts.map((_, compartment) => rates.hazardOf(compartment));
  const steady = variables.map(({ compartment }, index) => rates.response(index, hazards[compartment], complex(0)));
  return (s) =>
    determinant(
      variables.map(({ compartment, type }, index) => {
        const toInflow = rates.response(index, hazards[compartment], s);
        const { stay } = compartments[compartment];
        const ageless = type === "count" && (!stay || stay.name === "exponential");
        const toHazard = ageless
          ? affine(toInflow, -point[index])
          : type === "recent"
            ? complex(0)
            : over(affine(minus(toInflow, steady[index]), inflows[compartment]), power(s, rates.orderOf(compartment)));
        return point.map((_, column) => {
          const exits =
            slopes[counts.length + compartment][column] - (column === compartment ? hazards[compartment] : 0);
          const answer = plus(
            affine(toInflow, slopes[compartment][column]),
            affine(toHazard, exits / point[compartment]),
          );
          return affine(answer, -1, column === index ? 1 : 0);
        });
      }),
    );
}

/** The number of ways in which a small disturbance of an equilibrium can grow, or null if they cannot be counted. */
export function growingModes(rates: Rates, counts: readonly number[]): number | null {
  const { gross } = rates.balance(counts);
  const turnovers = counts.flatMap((count, index) => (count > 0 && gross[index] > 0 ? gross[index] / count : []));
  const at = characteristic(rates, counts);
  // Just right of the axis, so that a conserved total, which neither grows nor decays, is not counted.
  const shift = 1e-5 * Math.min(...turnovers);
  let [frequency, stride, turned, calmSince] = [0, shift / 4, 0, Infinity];
  try {
    let value = at(complex(shift));
    for (let tried = 0; tried < MOST_FREQUENCIES; tried++) {
      const next = at(complex(shift, frequency + stride));
      const ratio = over(next, value);
      if (!(Math.hypot(ratio.re - 1, ratio.im) < 0.3)) {
        stride /= 2;
        continue;
      }
      turned += Math.atan2(ratio.im, ratio.re);
      [value, frequency] = [next, frequency + stride];
      stride = Math.min(2 * stride, 0.1 * (frequency + shift));
      calmSince = Math.hypot(value.re - 1, value.im) < 0.3 ? Math.min(calmSince, frequency) : Infinity;
      if (frequency > 4 * Math.max(calmSince, ...turnovers)) return Math.abs(Math.round(turned / Math.PI));
    }
  } catch (error) {
    // A transform with no closed form may not converge at a high frequency.
    if (!(error instanceof RangeError)) throw error;
  }
  return null;
}
