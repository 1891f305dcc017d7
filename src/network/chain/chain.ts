export const SUSCEPTIBLE = 0;
export const INFECTED = 1;
export const RECOVERED = 2;

/** Probabilities for one step: of infection along one edge (β), of recovery (α), and of losing immunity (η). */
export interface Probabilities {
  transmission: number;
  recovery: number;
  waning: number;
}

/** How many nodes made each move in the last step. */
export interface Moves {
  infections: number;
  recoveries: number;
  wanings: number;
}

/**
 * One run of the synchronous chain of Taghvaei et al. (2020): a susceptible node with k infected neighbours is infected
 * with probability 1 − (1 − β)^k, an infected one recovers with α, and a recovered one becomes susceptible with η.
 */
export interface Chain {
  /** The object returned is reused by the next step. */
  step(): Moves;
  /** Each node's state now. */
  states(): Uint8Array;
}

/** Writes a step's counts, from those of the step before and the moves between. */
export function recordStep(
  { S, I, R, newInfections }: Record<"S" | "I" | "R" | "newInfections", Int32Array | number[]>,
  step: number,
  { infections, recoveries, wanings }: Moves,
): void {
  S[step] = S[step - 1] - infections + wanings;
  I[step] = I[step - 1] + infections - recoveries;
  R[step] = R[step - 1] + recoveries - wanings;
  newInfections[step] = infections;
}
