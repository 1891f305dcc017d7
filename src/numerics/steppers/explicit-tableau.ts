// The explicit Runge-Kutta pair of orders 5 and 4 of Tsitouras (2011). Its seventh stage is the next step's first.

/** When in a step each of stages 2 to 7 is taken, as a share of the step. */
export const STAGE_TIMES = [0.161, 0.327, 0.9, 0.9800255409045097, 1, 1];

/** For each of stages 2 to 7, the weights of the earlier stages. The last row gives the end of the step. */
export const STAGE_WEIGHTS = [
  [0.161],
  [-0.008480655492356989, 0.335480655492357],
  [2.8971530571054935, -6.359448489975075, 4.3622954328695815],
  [5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525],
  [5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.028269050394068383],
  [0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774],
];

/** The weights that give the difference between the two orders. */
export const ERROR_WEIGHTS = [
  -0.0017800110522257771,
  -0.0008164344596567469,
  0.007880878010261995,
  -0.1447110071732629,
  0.5823571654525552,
  -0.45808210592918697,
  1 / 66,
];

/** The weights that give the interpolant's fourth-degree term. The values and slopes at the ends give the others. */
export const QUARTIC_WEIGHTS = [
  -1.0530884977290216, 0.1017, 2.490627285651253, -16.548102889244902, 47.37952196281928, -34.87065786149661, 2.5,
];
