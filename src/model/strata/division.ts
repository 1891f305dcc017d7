// How a model is divided, as plain data. Age, place and a model file's own dimensions are all of this one kind.

export const AGE = "age";
export const PATCH = "patch";

/** One way of dividing the people. */
export interface Dimension {
  name: string;
  /** Its groups, and their sizes or shares. */
  names: string[];
  sizes: number[];
  /** Row a, column b: the contacts that one person of group a has with group b. */
  mixing: number[][];
  /** Row a, column b: the share of group a that moves to group b in a unit of time. */
  migration?: number[][];
  /** The sizes within each patch, a row for each, where they are not in proportion to `sizes`. */
  byPatch?: number[][];
}

/** For each parameter, a value for every group in order, or values for some groups by name or range ("60-64..85+"). */
export type ByGroup = Readonly<Record<string, readonly number[] | Readonly<Record<string, number>>>>;

/** A measure that cuts travel: all of it, or that to and from some patches, or that between those and some others. */
export interface TravelCut {
  /** The defined value that is the share cut. */
  effect: string;
  patches?: number[];
  others?: number[];
}

/** Whom the measures in a model reach. R0 does not feel it. */
export interface Reach {
  /** Parameters that are 1 in these groups and 0 in the others. Nobody sets them, so they are written into formulas. */
  members: Record<string, number[]>;
  /** Those of them that, in an infection, are the person at risk's. */
  atRisk: string[];
  travel: TravelCut[];
}

export interface Division {
  /** The patches come first, and the last dimension changes fastest from group to group. */
  dimensions: Dimension[];
  /** Each group is named with its dimension, so that the meaning stays when more are added. */
  byGroup: Record<string, Record<string, number>>;
  /** The parameters that, in an infection, take the value of the person at risk and not of the infector. */
  atRisk: string[];
  /** The groups that hold the first cases. By default, all. */
  startIn?: string[];
  /** The compartments whose members do not migrate. By default, those named as the dead or the patients. */
  stay?: string[];
  reach?: Reach;
  /** What multiplies every contact. */
  contactScale: number;
  /** The parameters that will be set, and so follow no formula in any group. */
  given: string[];
  /** Whether the sizes gave the model its population, which a fit then takes as known. */
  counted?: boolean;
}

/** How to speak of the groups: "age group", "patch" or "group", and the plural. */
export function nounsFor(dimensions: readonly Pick<Dimension, "name">[]): [one: string, many: string] {
  const name = dimensions.length === 1 ? dimensions[0].name : "";
  return name === PATCH ? ["patch", "patches"] : name ? [`${name} group`, `${name} groups`] : ["group", "groups"];
}
