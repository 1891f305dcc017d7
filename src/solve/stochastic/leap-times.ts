import { gaussLegendre } from "../../numerics/quadrature.ts";
import type { Process } from "./process.ts";

/** Times within one leap, with the share of it that each stands for. */
export type LeapTimes = { time: number; share: number }[];

const RULE = /* @__PURE__ */ gaussLegendre(4, 0, 1);
/** The rates in the middle of a leap stand for all of it, unless they change within so few leaps. */
const BRIEF = 4;
/** The times at which the span beside a brief change is cut, each half as far from it, since a pulse's tail lies there. */
const HALVINGS = 12;

/** For each leap in which a formula of time changes briefly, by its number: the times to average the rates over. */
export function briefLeaps(process: Process, start: number, until: number, step: number): Map<number, LeapTimes> {
  const { switches, pulses, constants } = process;
  const breaks: number[] = [];
  for (let from = start; from < until && (switches || pulses);) {
    const to = Math.min(until, switches?.next(from, until, until - start, constants) ?? Infinity);
    for (const mark of pulses?.marks(from, to - 1e-13 * Math.abs(to), constants) ?? []) breaks.push(mark);
    if (to < until) breaks.push(to);
    from = to;
  }
  const cuts = new Map<number, number[]>();
  const cutAt = (time: number): void => {
    const leap = Math.floor((time - start) / step);
    cuts.set(leap, [...(cuts.get(leap) ?? []), time]);
  };
  breaks.forEach((time, index) => {
    const [before, after] = [time - (breaks[index - 1] ?? -Infinity), (breaks[index + 1] ?? Infinity) - time];
    const shorter = Math.min(before, after);
    if (!(shorter < BRIEF * step)) return;
    cutAt(time);
    const side = before > after ? -1 : 1;
    for (let k = 0, gap = Math.min(step, Math.max(before, after) / 2); k < HALVINGS && gap > shorter; k++, gap /= 2)
      cutAt(time + side * gap);
  });
  const leaps = [...cuts].map(([leap, times]): [number, LeapTimes] => {
    const edges = [start + leap * step, ...times.sort((a, b) => a - b), start + (leap + 1) * step];
    const points = edges.slice(1).flatMap((end, piece) => {
      const length = end - edges[piece];
      return Array.from(RULE.nodes, (node, k) => ({
        time: end - node * length,
        share: (RULE.weights[k] * length) / step,
      }));
    });
    return [leap, points.filter(({ share }) => share > 0)];
  });
  return new Map(leaps);
}
