/** How some runs of numbers rise and fall. */
export interface Movement {
  /** The numbers in the longest run. */
  longest: number;
  rises: number;
  falls: number;
  /** Steps on which a number above 0 stays as it is. */
  ties: number;
  /** Minus the log of the chance that Poisson counts of that size would tie so. */
  surprise: number;
  /** The sum of the falls over the sum of the rises. */
  retreat: number;
  /** The falls that chance alone would bring if the numbers were Poisson counts of new cases. */
  chanceFalls: number;
  /** Rises that are smaller than the rise before them. */
  slowdowns: number;
  /** Steps on which a rise follows a fall, or a fall a rise. */
  turns: number;
  /** Steps on which the rises turn from growing to shrinking, or back, by more than rounding. */
  jolts: number;
  /** Falls by over half, from a number too large for chance to do that. */
  collapses: number;
  /** The variance about a straight line through each three numbers, over that of Poisson counts. */
  roughness: number;
  hasFractions: boolean;
  /** Whether some run ends with a rise of under half its largest. */
  levelsOff: boolean;
  /** Whether every run ends with two falls. */
  declines: boolean;
}

const LARGE_COUNT = 20;

export function measureMovement(runs: number[][]): Movement {
  const movement: Movement = {
    ...{ rises: 0, falls: 0, ties: 0, surprise: 0, retreat: 0, chanceFalls: 0, slowdowns: 0, turns: 0, jolts: 0 },
    ...{ longest: 0, collapses: 0, roughness: 0, hasFractions: false, levelsOff: false, declines: true },
  };
  let [risen, fallen, bends] = [0, 0, 0];
  for (const run of runs) {
    const changes = run.slice(1).map((value, index) => value - run[index]);
    let [largest, lastChange, lastBend] = [0, 0, 0];
    changes.forEach((change, index) => {
      const [before, after] = [run[index], run[index + 1]];
      const deviation = Math.sqrt(before + after);
      // The logistic curve with slope 1.7 is within 0.01 of the normal law.
      if (deviation > 0) movement.chanceFalls += 1 / (1 + Math.exp((1.7 * (Math.abs(change) + 0.5)) / deviation));
      if (change > 0) [movement.rises, risen] = [movement.rises + 1, risen + change];
      if (change < 0) [movement.falls, fallen] = [movement.falls + 1, fallen - change];
      if (change === 0 && before >= 1) {
        movement.ties++;
        movement.surprise += Math.log(2 * Math.PI * before + 1) / 2;
      }
      if (before >= LARGE_COUNT && after < before / 2) movement.collapses++;
      if (change * lastChange < 0) movement.turns++;
      lastChange = change || lastChange;
      largest = Math.max(largest, change);
      if (index === 0) return;
      const bend = change - changes[index - 1];
      if (change >= 0 && bend < -1) movement.slowdowns++;
      if (Math.abs(bend) > 2) [movement.jolts, lastBend] = [movement.jolts + Number(bend * lastBend < 0), bend];
      if (before > 0) [movement.roughness, bends] = [movement.roughness + bend ** 2 / (6 * before), bends + 1];
    });
    movement.longest = Math.max(movement.longest, run.length);
    movement.hasFractions ||= !run.every(Number.isInteger);
    movement.levelsOff ||= changes[changes.length - 1] < largest / 2;
    movement.declines &&= changes.length > 1 && changes.slice(-2).every((change) => change < 0);
  }
  return { ...movement, retreat: fallen && fallen / risen, roughness: bends > 0 ? movement.roughness / bends : 1 };
}

/** Whether the numbers fall too often to be a running total, even one that is corrected now and then. */
export function fallsOften({ rises, falls }: Movement): boolean {
  return falls > 1 && falls > 0.25 * (rises + falls);
}

/** Whether the numbers never fall, and repeat more often than counts of new cases could. */
export const standsStill = ({ rises, falls, surprise }: Movement): boolean => rises > 0 && falls === 0 && surprise >= 7;

/** Whether the numbers rise more steadily than counts of new cases could. */
export function risesLikeTotal(movement: Movement): boolean {
  const { rises, falls, retreat, chanceFalls, slowdowns, levelsOff, declines } = movement;
  if (standsStill(movement)) return true;
  if (rises < 2 || falls > 0.2 * (rises + falls) || retreat > 0.4 || declines) return false;
  if (chanceFalls >= 3 && falls <= chanceFalls - 1.7 * Math.sqrt(chanceFalls) && falls <= 0.4 * chanceFalls)
    return true;
  if (falls === 0 && rises >= 5 && levelsOff) return true;
  return rises >= 15 && falls <= 0.05 * rises && slowdowns >= 0.25 * rises && (falls === 0 || rises >= 30);
}

/** Whether the numbers could as well be a running total as new counts. */
export function mayBeTotal({ longest, rises, falls, ties, surprise, chanceFalls }: Movement): boolean {
  if (falls === 0) return rises >= 5 || (longest >= 5 && rises + ties >= 4) || (rises >= 2 && chanceFalls >= 2);
  return rises > falls && falls <= 0.15 * (rises + ties) && surprise >= 7;
}
