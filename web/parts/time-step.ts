/** A round time between outputs that gives a curve from 100 to 1,000 points. */
export function timeStepFor(until: number): number {
  return until > 0 ? Number(`1e${Math.floor(Math.log10(until)) - 2}`) : 1;
}
