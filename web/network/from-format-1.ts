/** The share that the paper infects at the start, which format 1 chose with `paperDraws`. */
const PAPER_DRAWS = 0.001;

/** A format 1 link's settings for this view. There a replay ran for `steps`, and not to the end of its record. */
export function networkFromFormat1(stored: unknown): unknown {
  if (typeof stored !== "object" || stored === null) return stored;
  const { paperDraws, ...network } = stored as Record<string, unknown>;
  return {
    ...network,
    ...(paperDraws === true && { initialFraction: PAPER_DRAWS }),
    ...(network.graph === "file" && network.replay !== undefined && { replaySteps: network.steps }),
  };
}
