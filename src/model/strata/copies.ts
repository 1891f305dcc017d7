import type { Model, Strata } from "../model.ts";

/** Every part of a divided model that has names of its own: each patch, age group and so on, and then each group. */
export const partsOfModel = ({ margins, groups }: Strata): Strata["groups"] => [...margins, ...groups];

/** What a value of a divided model is a copy or a subtotal of. Any other name is its own original. */
export function originalOf({ strata }: Model, name: string): string {
  for (const { names } of strata ? partsOfModel(strata) : [])
    for (const original in names) if (names[original] === name) return original;
  return name;
}
