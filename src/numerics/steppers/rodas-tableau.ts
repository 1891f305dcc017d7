// The Rosenbrock method RODAS, of order 4 and L-stable (Hairer and Wanner 1996, section VI.4).

export const DIAGONAL = 0.25;
export const STAGES = 6;

/** When in the step each stage is evaluated. */
export const TIMES = Float64Array.of(0, 0.386, 0.21, 0.63, 1, 1);
/** Each stage's weight on the derivative with respect to time. */
export const DRIFTS = Float64Array.of(0.25, -0.1043, 0.1035, -0.0362, 0, 0);

const FOURTH = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895];
const padded = (rows: number[][]): Float64Array[] =>
  rows.map((row) => Float64Array.from({ length: STAGES }, (_, column) => row[column] ?? 0));

/** The weights of earlier stages in the point at which a stage is evaluated. The last row gives the step's end. */
export const POINT_WEIGHTS = padded([
  [],
  [1.544],
  [0.9466785280815826, 0.2557011698983284],
  [3.314825187068521, 2.896124015972201, 0.9986419139977817],
  FOURTH,
  [...FOURTH, 1],
  [...FOURTH, 1, 1],
]);

/** The weights of earlier stages in a stage's right-hand side, before division by the step's length. */
export const RIGHT_WEIGHTS = padded([
  [],
  [-5.6688],
  [-2.430093356833875, -0.2063599157091915],
  [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
  [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616],
  [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
]);

/** The weights of the stages in the interpolant's quadratic and cubic terms. */
export const CURVE_WEIGHTS = padded([
  [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
  [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
]);
