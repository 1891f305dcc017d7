// A curve's figures in words. None is taken from the chart alone where more comes after its end.
import { formatNumber, formatPercent } from "../../src/errors/wording.ts";
import { formatCell } from "../../src/report/cell.ts";
import { formatCount, formatLevel } from "../../src/report/views/scenario/amounts.ts";
import type { Estimate } from "../../src/numerics/estimate.ts";
import type { ScenarioModel } from "../../src/study/scenario/result.ts";
import { describeMoment, formatMoment, unitsOf, type Calendar } from "./calendar.ts";
import { capitalised } from "./comparison-chart.ts";
import type { Figures } from "./figures.ts";
import type { Solved } from "./solve-curve.ts";

export type Reading = [label: string, figure: string, ...asides: (string | false | undefined)[]];

export interface Peak {
  height: number;
  time: number;
  isLate: boolean;
  /** Whether it was still rising where the run stopped. */
  isOpen: boolean;
}

export function peakOf({ peak, peakTime, until, later }: Figures, capacity = Infinity): Peak | undefined {
  if (peak === null || peakTime === null) return undefined;
  const { peak: next = null, peakTime: nextTime = null } = later ?? {};
  if (later && next !== null && nextTime !== null && (later.addsPeak || (peak <= capacity && next > capacity)))
    return { height: next, time: nextTime, isLate: true, isOpen: !later.isOver && nextTime > (1 - 1e-6) * later.until };
  return { height: peak, time: peakTime, isLate: false, isOpen: !later && peakTime > (1 - 1e-6) * until };
}

const rangeOf = ({ lower = null, upper = null }: Partial<Estimate> = {}, format = formatCount): string | false =>
  lower !== null && upper !== null && format(lower) !== format(upper) && `95%: ${format(lower)} to ${format(upper)}`;

export function readingsOf(
  { summary, figures, from, gauge, curve, isReplayed }: Solved,
  {
    calendar,
    capacity,
    drawn,
    isNamed,
  }: { calendar: Calendar; capacity?: number; drawn?: ScenarioModel; isNamed: boolean },
): Reading[] {
  const { R0, generationTime, hostToHostR0, population, noShares } = summary;
  const { infections, later, until } = figures;
  const outcome = drawn?.scenarios[1];
  const level = outcome?.levels.find(({ name }, place) => (gauge?.name ? name === gauge.name : place === 0));
  const again = (count: number): string | false =>
    population > 0 &&
    !noShares &&
    count > 1.001 * population &&
    `${formatNumber(count / population, 2)} for each person at the start`;
  const share = (count: number): string | false =>
    population > 0 && !noShares && (again(count) || `${formatPercent(count / population)} of people`);
  const at = (time: number): string => describeMoment(calendar, time);
  const since = from === undefined ? "" : from === calendar.end ? " ahead" : ` from ${at(from)}`;
  const peak = peakOf(figures, capacity);
  // A fit's figures are no surer than their first digits.
  const formatHeight = from === undefined ? formatCell : formatLevel({ capacities: capacity ? [{ capacity }] : [] });
  const formatSize = from === undefined ? formatCell : formatCount;
  const ofCapacity = (height: number, most: number): string =>
    `${formatLevel({ capacities: [{ capacity: 100 }] })((100 * height) / most)}% of capacity`;
  const size = (): Reading => {
    const label = from === undefined ? "Final size" : `Infections${since}`;
    if (infections === null) return [label, formatCell(null)];
    const range = rangeOf(outcome?.cases);
    if (later?.isOver && !later.addsInfections) return [label, formatSize(infections), range || share(infections)];
    if (later?.isOver && later.infections !== null) {
      const early = `${formatSize(infections)}${range ? ` (${range})` : ""} by ${at(until)}`;
      return [label, formatSize(later.infections), share(later.infections), early];
    }
    return [
      `Infections${since} ${since ? "to" : "by"} ${at(until)}`,
      formatSize(infections),
      range,
      again(infections),
      later ? "and more later" : "more may come later",
    ];
  };
  const time =
    generationTime !== null && `generation time ${formatNumber(generationTime)} ${unitsOf(calendar) ?? ""}`.trim();
  return [
    [
      "R0",
      formatCell(R0),
      isReplayed && "as at the data's end",
      hostToHostR0 === undefined ? time : `per generation; ${formatNumber(hostToHostR0)} from host to host`,
    ],
    [
      `${peak?.isOpen ? "Most seen" : "Peak"}${since}`,
      peak ? formatHeight(peak.height) : formatCell(null),
      (isNamed || gauge !== curve) && gauge?.label,
      peak && !peak.isLate && rangeOf(level?.peak, formatHeight),
      peak && (capacity ? ofCapacity(peak.height, capacity) : gauge?.label.startsWith("people") && share(peak.height)),
    ],
    [
      `${calendar.dated ? "Date" : capitalised(calendar.unit ?? "time")} of ${peak?.isOpen ? "that" : "peak"}`,
      peak ? formatMoment(calendar, peak.time) : formatCell(null),
      peak?.isOpen
        ? "and still rising"
        : peak?.isLate
          ? "after the chart ends"
          : peak && peak.time === from && (from === calendar.end ? "when the data end" : "when the count starts"),
    ],
    size(),
  ];
}
