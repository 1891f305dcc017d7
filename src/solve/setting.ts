// The transformations that put a model in a setting, in the one order in which they combine.
import { checkChoice } from "../errors/checks.ts";
import { InputError } from "../errors/input-error.ts";
import { option } from "../errors/option.ts";
import { listWords } from "../errors/wording.ts";
import { Entry } from "../model/document-entry.ts";
import { addMeasures, type Measured, type PlacedMeasure } from "../model/measures/add-measures.ts";
import { type Change, withChanges } from "../model/measures/changes.ts";
import type { Clock } from "../model/measures/clock.ts";
import { BASELINE, checkScenarios, measuresOf, type Scenarios } from "../model/measures/scenarios.ts";
import type { Model } from "../model/model.ts";
import { groupingOf, type GroupOptions } from "./with-groups.ts";

export type SettingOptions = GroupOptions;

/** Measures act on the values that `changes` give, and groups divide the result. */
export function inSetting(
  original: Model,
  measures: readonly PlacedMeasure[],
  clock: Clock,
  options: SettingOptions & { changes?: readonly Change[] },
): Measured {
  const { parameters: given = {}, changes = [] } = options;
  const grouping = groupingOf(original, options);
  if (original.strata && !grouping && measures.length > 0)
    throw new InputError(
      `${original.name} was changed after it was divided. Give the model without groups, and give those as options.`,
    );
  const measured = addMeasures(grouping?.plain ?? original, measures, { given, clock, layout: grouping?.layout });
  const model = withChanges(measured.model, changes, given);
  return { ...measured, model: grouping ? grouping.divide(model, measured.reach) : model };
}

export interface WithScenarioOptions extends SettingOptions {
  /** Which scenario, or "baseline". It may be left out where there is only one. */
  name?: string;
  changes?: readonly Change[];
}

/**
 * A model with the measures of one scenario and of the baseline. It can be solved or run at random like any other.
 *
 * @example simulate(withScenario(builtinModel("sir"), { scenarios: { lockdown: [{ reduce: 0.6, from: 30 }] } }));
 */
export function withScenario(model: Model, scenarios: Scenarios, options: WithScenarioOptions = {}): Model {
  const checked = checkScenarios(new Entry(scenarios));
  const names = Object.keys(checked.scenarios);
  if (options.name === undefined && names.length > 1)
    throw new InputError(
      `There are several scenarios. Choose ${listWords(
        names.map((name) => `"${name}"`),
        "or",
      )} with ${option("name")}.`,
    );
  const name = checkChoice("scenario", options.name ?? names[0], [...names, BASELINE]);
  return inSetting(model, measuresOf(checked, name), { timeOrigin: checked.timeOrigin, offset: 0 }, options).model;
}
