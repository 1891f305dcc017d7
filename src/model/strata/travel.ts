// Travel between patches, and what cuts it. A contact that is not made away from home is made at home.
import { InputError } from "../../errors/input-error.ts";
import { sum } from "../../numerics/statistics.ts";
import { nameMaker, productOf } from "../editing.ts";
import { call, constant, type Expression, named, sumOf } from "../expression.ts";
import type { Model } from "../model.ts";
import { type Dimension, PATCH, type TravelCut } from "./division.ts";

export const TRAVEL_SCALE = "travelScale";

const ONE = constant(1);
const awayIn = (row: readonly number[], patch: number): number => sum(row.filter((_, other) => other !== patch));

/** The model with a parameter that multiplies the contacts between patches, if there are any. */
export function withTravelScale(
  model: Model,
  [{ name, mixing }]: readonly Pick<Dimension, "name" | "mixing">[],
): Model {
  // Beyond this, some patch would have fewer than no contacts left to make at home.
  const most =
    Math.floor(100 * Math.min(...mixing.map((row, patch) => sum(row) / awayIn(row, patch) || Infinity))) / 100;
  if (name !== PATCH || most === Infinity || hasTravelScale(model)) return model;
  if (nameMaker(model)(TRAVEL_SCALE) !== TRAVEL_SCALE)
    throw new InputError(
      `${model.name} uses the name ${TRAVEL_SCALE}, which patches need. Rename it in the model file.`,
    );
  return {
    ...model,
    parameters: [...model.parameters, { name: TRAVEL_SCALE, value: ONE, min: 0, max: most, fit: false }],
  };
}

export const hasTravelScale = ({ parameters }: Model): boolean => parameters.some(({ name }) => name === TRAVEL_SCALE);

/** Patches that every measure treats alike are of one kind, so that no formula is needed for each pair. */
export class Travel {
  /** For each patch, the first of its kind. */
  readonly kinds: number[];
  private readonly mixing: readonly (readonly number[])[];
  private readonly cuts: readonly TravelCut[];

  constructor({ names, mixing }: Dimension, cuts: readonly TravelCut[]) {
    const marks = names.map((_, patch) =>
      cuts.map(({ patches, others }) => [patches?.includes(patch), others?.includes(patch)]).join(),
    );
    this.kinds = marks.map((mark) => marks.indexOf(mark));
    [this.mixing, this.cuts] = [mixing, cuts];
  }

  /** The mixing with other patches alone. */
  get away(): number[][] {
    return this.mixing.map((row, patch) => row.with(patch, 0));
  }

  /** The factors by which measures multiply travel between a patch and one of a kind. */
  kept(patch: number, kind: number): Expression[] {
    const oneWay = ({ patches, others }: TravelCut, from: number, to: number): boolean =>
      patches?.includes(from) !== false && others?.includes(to) !== false;
    return this.cuts
      .filter((cut) => oneWay(cut, patch, kind) || oneWay(cut, kind, patch))
      .map(({ effect }) => call("-", ONE, named(effect)));
  }

  /** A patch's contacts with itself. `scale` are further factors on its travel. */
  atHome(patch: number, scale: readonly Expression[]): Expression {
    const row = this.mixing[patch];
    const spared = [...new Set(this.kinds)].flatMap((kind) => {
      const away = sum(row.filter((_, other) => other !== patch && this.kinds[other] === kind));
      const factors = [...scale, ...this.kept(patch, kind)];
      return away > 0 && factors.length > 0 ? call("*", constant(away), call("-", ONE, productOf(factors))) : [];
    });
    return sumOf([constant(row[patch]), ...spared]);
  }
}
