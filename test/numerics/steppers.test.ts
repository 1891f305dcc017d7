import { expect, test } from "vitest";
import { DenseSystem } from "../../src/numerics/steppers/linear-system.ts";
import { Rosenbrock } from "../../src/numerics/steppers/rosenbrock.ts";
import { RungeKutta } from "../../src/numerics/steppers/runge-kutta.ts";
import { interpolate, type Ode, type Stepper, TERMS } from "../../src/numerics/steppers/stepper.ts";

/** y′ = −2 t y², whose solution is 1 / (1 + t²). */
const ode: Ode = {
  size: 1,
  width: 1,
  autonomous: false,
  derive: (time, [y], out) => void (out[0] = -2 * time * y * y),
  errorRatio: () => 0,
};

function errors(make: (state: Float64Array, terms: Float64Array) => Stepper, steps: number) {
  const [state, terms, h] = [Float64Array.of(1), new Float64Array(TERMS), 2 / steps];
  const stepper = make(state, terms);
  let between = 0;
  stepper.restart(0);
  for (let step = 0; step < steps; step++) {
    stepper.attempt(step * h, h);
    between = Math.max(between, Math.abs(interpolate(terms, 0, 0.4) - 1 / (1 + ((step + 0.4) * h) ** 2)));
    stepper.commit();
  }
  return { end: Math.abs(state[0] - 0.2), between };
}

test.for([
  ["explicit", 5, (state: Float64Array, terms: Float64Array) => new RungeKutta(ode, state, terms)],
  [
    "implicit",
    4,
    (state: Float64Array, terms: Float64Array) => new Rosenbrock(ode, state, terms, new DenseSystem(ode, state, [0])),
  ],
] as const)("the %s stepper and its interpolant converge at order %i", ([, order, make]) => {
  const [coarse, fine] = [16, 32].map((steps) => errors(make, steps));
  expect(Math.log2(coarse.end / fine.end)).toBeGreaterThan(order - 0.3);
  expect(Math.log2(coarse.between / fine.between)).toBeGreaterThan(order - 0.3);
});
