// A divided model keeps its R0, so a value that raises the spread in one group lowers it in all the others.
import { listSome } from "../data/names.ts";
import { option } from "../errors/option.ts";
import { formatNumber, listWords } from "../errors/wording.ts";
import type { Model } from "../model/model.ts";
import { roleOf } from "../model/parameter-roles.ts";
import type { Values } from "../model/parameters.ts";
import { differencesOf, GROUP_FACTORS } from "../model/strata/differences.ts";
import type { Division } from "../model/strata/division.ts";
import type { Layout } from "../model/strata/layout.ts";

/** A smaller change in every group's transmission is not worth a warning. */
const MATERIAL = 0.02;
const MOST_SHOWN = 4;

export interface Rescaling {
  /** The parameters that were given by group. */
  names: readonly string[];
  /** The value of each parameter in a group that has none of its own. */
  common: Values;
  /** The scale of contacts without these values by group. */
  unscaled: number;
}

export function rescalingWarnings(
  model: Model,
  layout: Layout,
  division: Division,
  { names, common, unscaled }: Rescaling,
): string[] {
  const factor = division.contactScale / unscaled;
  if (Math.abs(factor - 1) < MATERIAL) return [];
  const isTransmission = (name: string): boolean => roleOf(model, name) === "transmission";
  const differences = [...differencesOf(model, layout, division)].filter(([name]) => names.includes(name));
  const hasUsual = differences.map(([name, { values }]) => values.some((own) => own === null || own === common[name]));
  // Weights for every group say only how they compare, and leave no other group to be moved.
  if (!hasUsual.includes(true) && !names.some(isTransmission)) return [];
  const instead = (value: number): string => `${formatNumber(factor * value)} (not ${formatNumber(value)})`;
  const effects = differences.flatMap(([name, { axes, values }], index) => {
    if (!isTransmission(name) && !GROUP_FACTORS.includes(name)) return [];
    const own = values.flatMap((value, group) =>
      value === null || value === common[name] || layout.firstLike(group, axes) !== group
        ? []
        : `${instead(value)} in ${layout.label(group, axes)}`,
    );
    const rest = hasUsual[index] ? `, and ${instead(common[name])} in the other groups` : "";
    return own.length > 0 ? ` In effect ${name} is ${listSome(own, MOST_SHOWN)}${rest}.` : [];
  });
  // The factor acts once, so it is shown on one parameter.
  const [effect = " That changes the spread in every group, those without a value of their own too."] = effects;
  const remedy = option("parameters", { contactScale: Number(unscaled.toPrecision(6)) });
  return [
    `With ${listWords(names)} by group, all transmission was multiplied by ${formatNumber(factor)} so that the whole keeps its R0.${effect} To take the values as they are, and let the R0 of the whole change, use ${remedy}, or to compare scenarios, give them under "groups" in a model file.`,
  ];
}
