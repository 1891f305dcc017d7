import { InputError } from "../../errors/input-error.ts";
import { isIdle, type Measure } from "../../model/measures/measure.ts";
import { BASELINE, measuresOf, type Scenarios } from "../../model/measures/scenarios.ts";
import { startOf } from "../../model/measures/schedule.ts";
import { rolesOf } from "../../model/roles.ts";
import { diseaseDifferences } from "../../solve/with-groups.ts";
import { inSetting } from "../../solve/setting.ts";
import { horizonOf } from "./look-ahead.ts";
import type { ScenarioOptions } from "./options.ts";
import { type Quantities, quantitiesOf } from "./quantities.ts";
import type { Frame, Variant } from "./run.ts";
import type { Dialled, Plan } from "./scenario-job.ts";
import { greatestStrength } from "./search.ts";
import type { Subject } from "./subjects.ts";

/** Imported cases are a circumstance, and not something to weaken or put off. */
const isSearched = (measure: Measure): boolean => measure.import === undefined && !isIdle(measure);

/** When the first of some measures starts, in the model's time. Infinity if none does anything. */
export const firstStart = (measures: readonly Measure[], { model, clock }: Subject): number =>
  Math.min(...measures.filter((measure) => !isIdle(measure)).map((measure) => startOf(measure, model.start, clock)));

/** The models that one subject's scenarios become, and what is read from them. */
export function planFor(
  subject: Subject,
  file: Scenarios,
  span: Pick<Frame, "from" | "until" | "times">,
  options: ScenarioOptions,
): { plan: Plan; quantities: Quantities } {
  const { model: plain, values, clock } = subject;
  const { find, ageGroups, patches, byGroup, atRisk, startIn, stay } = options;
  if (rolesOf(plain).infections.length === 0)
    throw new InputError('It has no flow that makes cases. Name one under "observe", as "incidence".');
  const shared = file.baseline?.length ?? 0;
  const build = (name: string, searching: boolean): Variant & Pick<Dialled, "dial"> => {
    const measures = measuresOf(file, name).map((placed, index) => ({
      ...placed,
      dialled: searching && index >= shared && isSearched(placed.measure),
    }));
    const { model, effects, dial } = inSetting(plain, measures, clock, {
      parameters: values,
      ...{ ageGroups, patches, byGroup, atRisk, startIn, stay },
    });
    return { model, dial, effects: effects.slice(shared).filter((effect) => effect !== undefined) };
  };
  const names = [BASELINE, ...Object.keys(file.scenarios)];
  const variants = names.map((name) => build(name, false));
  const quantities = quantitiesOf(subject, variants[0].model, options);
  const [watched, ...further] = quantities.gauges.map(({ watch, capacity }) => ({ watch, capacity }));
  const totals = quantities.totals.map(({ name, kind }) => ({ name, kind }));
  const frame: Frame = {
    ...span,
    ...watched,
    tolerance: options.tolerance,
    ...(further.length > 0 && { further }),
    ...(totals.length > 0 && { totals }),
    ...(quantities.gauges.some(({ capacity }) => capacity !== undefined) && {
      horizon: horizonOf(subject, file, span.until),
    }),
  };
  const dialled = names.map((name): Dialled | undefined => {
    const own = name === BASELINE ? [] : file.scenarios[name].filter(isSearched);
    if (!find || own.length === 0) return undefined;
    const earliest = Math.max(frame.from, subject.replays ? (clock.present ?? -Infinity) : -Infinity);
    return { ...build(name, true), greatestStrength: greatestStrength(own), start: firstStart(own, subject), earliest };
  });
  const rescales = subject.draw && (diseaseDifferences(subject.model, byGroup).length > 0 || patches?.migration);
  return { plan: { frame, variants, find, dialled, undivided: rescales ? plain : undefined }, quantities };
}
