// A window's count is a sum over all who ever entered, less that sum's older part. Both are as large as the last wave,
// and so is their error. Taking the same old entrants out of both, now and in the past, leaves the count as it was.
import type { ModeBank } from "../../numerics/steppers/mode-bank.ts";
import type { Bank, Equations, Ledger } from "../equations/equations.ts";
import type { Probe } from "../probe.ts";
import type { Id } from "../program/graph.ts";
import type { Step } from "../step.ts";
import type { System } from "../system.ts";

/** How many times a window's content its older part may be. A hazard adds an error of truncation to that of rounding. */
const [MOST_OLDER, MOST_OLDER_WITH_HAZARD] = [1e4, 4];

/** The lags at which some slots are read. */
export function lagsOf({ delays }: Equations, slots: readonly number[]): Id[] {
  return [...delays].flatMap(([lag, taps]) => (taps.some(({ slot }) => slots.includes(slot)) ? lag : []));
}

/** Returns the share of those present at the time last sought in the history who have escaped a hazard until now. */
function sparedSince({ history }: System, state: Float64Array, exposure?: number): () => number {
  if (exposure === undefined) return () => 1;
  const index = history.indexOf(exposure);
  return () => Math.exp(history.value(index) - state[exposure]);
}

/** Keeps the running sum behind a fixed stay or a table near the size of its window. */
export class Anchor {
  readonly slot: number;
  /** The number in its longest window, when it was last moved or looked at. */
  content = 0;
  private readonly system: System;
  private readonly state: Float64Array;
  private readonly lags: Id[];
  private readonly spared: () => number;
  /** With a hazard the two parts never cancel exactly, so an empty window is known by when anyone last entered. */
  private readonly inflow?: Probe;
  private lastEntry = -Infinity;

  constructor(system: System, state: Float64Array, ledger: Ledger, probe: (outputs: readonly Id[]) => Probe) {
    [this.system, this.state, this.slot] = [system, state, ledger.slot];
    this.lags = lagsOf(system.equations, [ledger.slot]);
    this.spared = sparedSince(system, state, ledger.exposure);
    this.inflow = ledger.exposure === undefined ? undefined : probe([ledger.inflow]);
  }

  reset(): void {
    this.lastEntry = -Infinity;
  }

  read({ from, to }: Step): void {
    const { inflow } = this;
    if (inflow && [to, from].some((time) => (inflow.at(time), inflow.out[0] !== 0))) this.lastEntry = to;
  }

  /** `lastGroup` is when a group last entered anywhere all at once. Returns whether the sum was changed. */
  move(time: number, lastGroup: number): boolean {
    const { system, state, slot, spared } = this;
    const { history, constants } = system;
    const index = history.indexOf(slot);
    const opening = time - Math.max(...this.lags.map((lag) => constants[lag]));
    if (this.inflow && Math.max(this.lastEntry, lastGroup) <= opening + 1e-13 * Math.abs(time)) {
      if (state[slot] === 0) return false;
      history.scale(index, (state[slot] = this.content = 0));
      return true;
    }
    history.seek(opening + 1e-13 * Math.abs(time));
    const older = history.value(index) * spared();
    this.content = Math.abs(state[slot] - older);
    if (!(Math.abs(older) > (this.inflow ? MOST_OLDER_WITH_HAZARD : MOST_OLDER) * this.content)) return false;
    history.subtract(index, opening, () => older / spared());
    state[slot] -= older;
    return true;
  }
}

/** The same for a window on a bank: forgets the input that is older than every edge. */
export function anchorBank(system: System, state: Float64Array, { readouts, exposure }: Bank, modes: ModeBank): void {
  const { history, constants } = system;
  const { past } = modes;
  if (!past || past.exact.reach === Infinity) return;
  const opening = past.now - past.exact.reach;
  const emptied = past.endsBy(opening + 1e-13 * Math.abs(past.now));
  const dropped = past.drop(emptied ? Infinity : history.stepStart(opening));
  if (dropped.length === 0) return;
  const spared = sparedSince(system, state, exposure);
  readouts.forEach(({ slot, beyond }, readout) => {
    if (beyond === undefined) return;
    const index = history.indexOf(slot);
    if (emptied) history.scale(index, 0);
    else history.subtract(index, past.now - constants[beyond], (time) => past.weigh(dropped, readout, time) / spared());
  });
}
