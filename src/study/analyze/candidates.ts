/** The catalogue models that `analyze` ranks: textbook SIR, and a rival for each of its assumptions. */
export const candidateNames = [
  "sir",
  "seir",
  "sir-delay",
  "sir-pade2",
  "sir-gamma",
  "sir-power",
  "si-fractal",
  "sir-fractional-infectivity",
  "sir-fractional-recovery",
  // The ordinary explanations of slowing growth, without which the power and fractal models would win by default.
  "sir-change",
  "sir-gradual-change",
];
