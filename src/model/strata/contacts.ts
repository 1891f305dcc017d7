// Who meets whom. The matrix of all groups is the Kronecker product of the dimensions' matrices, so it is applied one
// dimension at a time: 100 patches by 18 ages take 118 products for each group, and not 1,800.
import { productOf } from "../editing.ts";
import { call, type Expression, mixOf, named, sumOf } from "../expression.ts";
import type { Model } from "../model.ts";
import type { GroupFormulas } from "./group-formulas.ts";
import { hasTravelScale, type Travel, TRAVEL_SCALE } from "./travel.ts";

/** A formula for each group, or nothing where it is zero. */
export type ByGroupFormulas = (Expression | undefined)[];

/** A sum that leaves out its zeros no longer shares its terms with the others, which pays only if most are zero. */
function rowTimes(row: readonly number[], terms: Expression[]): Expression | undefined {
  const counted = row.filter((weight) => weight !== 0);
  if (counted.length === 0) return undefined;
  if (3 * counted.length > row.length) return mixOf(row, terms);
  return mixOf(
    counted,
    terms.filter((_, index) => row[index] !== 0),
  );
}

export class Contacts {
  private readonly groups: GroupFormulas;
  private readonly travel?: Travel;
  /** For each group, the factors on its travel, and its contacts with its own patch. */
  private readonly habits: { scale: Expression[]; atHome: Expression }[] = [];

  constructor(model: Model, groups: GroupFormulas, travel?: Travel) {
    [this.groups, this.travel] = [groups, travel];
    const { layout } = groups;
    for (const group of travel ? layout.groups : []) {
      const scale = hasTravelScale(model) ? [groups.within(named(TRAVEL_SCALE), group)] : [];
      const first = groups.isSplit(TRAVEL_SCALE) ? group : layout.firstLike(group, [0]);
      const atHome = (): Expression => groups.working((travel as Travel).atHome(layout.level(group, 0), scale));
      this.habits.push(first < group ? this.habits[first] : { scale, atHome: atHome() });
    }
  }

  private along(axis: number, matrix: readonly (readonly number[])[], values: ByGroupFormulas): ByGroupFormulas {
    const mixed: ByGroupFormulas = values.map(() => undefined);
    for (const line of this.groups.layout.linesAlong(axis)) {
      const present = [...line.keys()].filter((level) => values[line[level]]);
      const terms = present.map((level) => values[line[level]] as Expression);
      matrix.forEach((row, level) => {
        const own = present.length === line.length ? row : present.map((other) => row[other]);
        mixed[line[level]] = rowTimes(own, terms);
      });
    }
    return mixed;
  }

  private named(values: ByGroupFormulas): ByGroupFormulas {
    return values.map((value) => value && this.groups.working(value));
  }

  /** For each group, the sum over all groups of its contacts with them, times their value. */
  felt(values: ByGroupFormulas): ByGroupFormulas {
    const { travel, groups } = this;
    const { layout } = groups;
    const local = layout.dimensions.reduceRight(
      (before, { mixing }, axis) => (travel && axis === 0 ? before : this.named(this.along(axis, mixing, before))),
      this.named(values),
    );
    if (!travel) return local;
    const { away, kinds } = travel;
    const fromKinds = [...new Set(kinds)].map((kind) => {
      const theirs = local.map((value, group) => (kinds[layout.level(group, 0)] === kind ? value : undefined));
      return { kind, felt: this.along(0, away, theirs) };
    });
    const sums = local.map((own, group) => {
      const patch = layout.level(group, 0);
      const { scale, atHome } = this.habits[group];
      const terms = fromKinds.flatMap(({ kind, felt }) => {
        const value = felt[group];
        return value ? productOf([...scale, ...travel.kept(patch, kind), value]) : [];
      });
      if (own) terms.push(call("*", atHome, own));
      return terms.length > 0 ? sumOf(terms) : undefined;
    });
    return this.named(sums);
  }
}
