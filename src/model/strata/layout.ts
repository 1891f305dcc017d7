import { InputError } from "../../errors/input-error.ts";
import { suggestName } from "../../errors/nearest-name.ts";
import { formatNumber, listWords } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { type Dimension, nounsFor, PATCH } from "./division.ts";

const MOST_GROUPS_IN_ALL = 20_000;

/** For each dimension that it names, the positions of some of its groups. */
export type Selection = Map<number, number[]>;

/** The groups of several dimensions crossed with each other, numbered with the last dimension changing fastest. */
export class Layout {
  readonly dimensions: readonly Dimension[];
  /** The numbers of the groups, and each one's share of the people. */
  readonly groups: number[];
  readonly shares: number[];
  /** The numbers of the dimensions. */
  readonly axes: number[];
  /** How far apart the numbers of two groups are, that are neighbours in each dimension. */
  readonly strides: number[];
  readonly hasPatches: boolean;

  constructor(dimensions: readonly Dimension[]) {
    const count = (some: readonly Dimension[]): number => some.reduce((all, { names }) => all * names.length, 1);
    if (count(dimensions) > MOST_GROUPS_IN_ALL)
      throw new InputError(
        `There would be ${formatNumber(count(dimensions))} groups in all, and the limit is ${formatNumber(MOST_GROUPS_IN_ALL)}. Merge some.`,
      );
    this.dimensions = dimensions;
    this.hasPatches = dimensions[0].name === PATCH;
    this.axes = [...dimensions.keys()];
    this.strides = this.axes.map((axis) => count(dimensions.slice(axis + 1)));
    this.groups = Array.from({ length: count(dimensions) }, (_, group) => group);
    const shares = dimensions.map(({ sizes, byPatch }) =>
      (byPatch ?? [sizes]).map((row) => row.map((size) => size / sum(row))),
    );
    this.shares = this.groups.map((group) =>
      shares.reduce((share, rows, axis) => share * (rows[this.level(group, 0)] ?? rows[0])[this.level(group, axis)], 1),
    );
  }

  /** A group's position in one dimension. */
  level(group: number, axis: number): number {
    return Math.floor(group / this.strides[axis]) % this.dimensions[axis].names.length;
  }

  /** The group that is like this one, but for its position in one dimension. */
  neighbour(group: number, axis: number, level: number): number {
    return group + (level - this.level(group, axis)) * this.strides[axis];
  }

  /** The first group that is like this one in some dimensions. */
  firstLike(group: number, axes: readonly number[]): number {
    return axes.reduce((first, axis) => first + this.level(group, axis) * this.strides[axis], 0);
  }

  /** A group's name, such as "Leeds, 65+". */
  label(group: number, axes = this.axes): string {
    return axes.map((axis) => this.dimensions[axis].names[this.level(group, axis)]).join(", ");
  }

  /** The same with the dimensions, such as "patch: Leeds, age: 65+". */
  fullLabel(group: number, axes: readonly number[]): string {
    return axes.map((axis) => `${this.dimensions[axis].name}: ${this.label(group, [axis])}`).join(", ");
  }

  /** One group or a range "first..last" of a dimension. */
  private levelsIn(axis: number, text: string): number[] | undefined {
    const { name, names } = this.dimensions[axis];
    const bare = !names.includes(text) && text.startsWith(`${name}:`) ? text.slice(name.length + 1).trim() : text;
    const ends = (names.includes(bare) ? [bare] : bare.split("..")).map((end) => names.indexOf(end.trim()));
    if (ends.includes(-1)) return undefined;
    const [first, last = first, extra] = ends;
    if (last < first || extra !== undefined)
      throw new InputError(`"${text}" is no range of groups. Write the first, "..", and the last.`);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  }

  private parse(text: string, axes: readonly number[]): Selection | undefined {
    const found = axes.flatMap((axis) => {
      const levels = this.levelsIn(axis, text.trim());
      return levels ? [[axis, levels] as const] : [];
    });
    if (found.length > 1) {
      const choices = found.map(([axis]) => `"${this.dimensions[axis].name}: ${text.trim()}"`);
      throw new InputError(
        `"${text.trim()}" is a group of more than one dimension. Write ${listWords(choices, "or")}.`,
      );
    }
    if (found.length === 1) return new Map(found);
    // A name may itself have a comma in it.
    for (let cut = text.indexOf(","); cut >= 0; cut = text.indexOf(",", cut + 1)) {
      const axis = axes.find((own) => this.levelsIn(own, text.slice(0, cut).trim()));
      const others = axes.filter((other) => other !== axis);
      const rest = axis === undefined ? undefined : this.parse(text.slice(cut + 1), others);
      if (rest && axis !== undefined) return rest.set(axis, this.levelsIn(axis, text.slice(0, cut).trim()) ?? []);
    }
    return undefined;
  }

  /** What a text such as "65+", "0-4..15-19" or "Leeds, 65+" means, among some of the dimensions. */
  select(text: string, axes = this.axes): Selection {
    const selection = this.parse(text, axes);
    if (selection) return selection;
    const dimensions = axes.map((axis) => this.dimensions[axis]);
    const names = dimensions.flatMap((dimension) => dimension.names);
    const pieces = text.split(axes.length > 1 ? /\.\.|,/ : "..").map((piece) => piece.trim());
    const unknown = pieces.find((piece) => !names.includes(piece));
    if (unknown === undefined)
      throw new InputError(`"${text}" names one dimension twice. Give each of its groups separately.`);
    const kinds = dimensions.map((dimension) => nounsFor([dimension])[0]);
    throw new InputError(`Unknown ${listWords(kinds, "or")} "${unknown}". ${suggestName(unknown, names)}`);
  }

  membersOf(selection: Selection): number[] {
    return this.axes.reduce(
      (firsts, axis) => {
        const levels = selection.get(axis) ?? [...this.dimensions[axis].names.keys()];
        return firsts.flatMap((first) => levels.map((level) => first + level * this.strides[axis]));
      },
      [0],
    );
  }

  /** The groups that any of some texts mean. */
  find(texts: readonly string[], axes = this.axes): number[] {
    return [...new Set(texts.flatMap((text) => this.membersOf(this.select(text, axes))))];
  }

  shareOf(groups: readonly number[]): number {
    return sum(groups.map((group) => this.shares[group]));
  }

  /** The groups in lines along one dimension. */
  linesAlong(axis: number): number[][] {
    const levels = [...this.dimensions[axis].names.keys()];
    return this.groups
      .filter((group) => this.level(group, axis) === 0)
      .map((first) => levels.map((level) => this.neighbour(first, axis, level)));
  }
}
