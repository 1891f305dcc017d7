import type { Series } from "../../../data/series.ts";
import { notice, type Notice } from "../../../errors/notice.ts";
import { option } from "../../../errors/option.ts";
import { hasCare } from "../../../model/care.ts";
import type { Model } from "../../../model/model.ts";
import type { Problem } from "../../target/problem.ts";
import type { Fit } from "../result.ts";

/** Two series that are compared with the same curve at the same time, as cases and deaths are unless one is delayed. */
export function pairingConcerns({ data: { streams }, observes }: Pick<Problem, "data" | "observes">): Notice[] {
  const label = (index: number): string => streams[index].series.name ?? `series ${index + 1}`;
  return streams.flatMap(({ delay }, index): Notice[] => {
    const twin = streams.findIndex((other, at) => at < index && observes[at] === observes[index] && !other.delay);
    if (delay || twin < 0) return [];
    const message =
      `${label(twin)} and ${label(index)} are both compared with "${observes[index]}" at the same moment. ` +
      `If one follows the other, give each a ${option("delay")}; if they count different things, name each with ${option("observe")}.`;
    return [
      notice("assumed", "same-curve", message, { series: [label(twin), label(index)], observes: observes[index] }),
    ];
  });
}

/** What to do if a level that was fitted beside new cases, such as beds in use, is only a part of those infected. */
export function wholePrevalenceAdvice(
  model: Model,
  { curves, fixed }: Fit,
  series: readonly Series[],
): string | undefined {
  const shareOf = (index: number): string => `reporting${index > 0 ? index + 1 : ""}`;
  const index = series.findIndex(
    ({ kind }, at) =>
      kind === "prevalence" && curves[at].observes === model.observe.prevalence && fixed[shareOf(at)] === 1,
  );
  if (index < 0 || hasCare(model)) return undefined;
  return (
    `${series[index].name ?? `Series ${index + 1}`} was taken as everyone who is infected at the time. If it counts only some, such as ` +
    `those in hospital, estimate their share with ${option("free", [shareOf(index)])}.`
  );
}
