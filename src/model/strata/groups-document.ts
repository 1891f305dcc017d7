// The "groups" section of a model file. A divided model is stored as it was before, with this beside it.
import { checkNumber, type NumberRule } from "../../errors/checks.ts";
import { InputError } from "../../errors/input-error.ts";
import { countOf } from "../../errors/wording.ts";
import { sum } from "../../numerics/statistics.ts";
import { type Entry, EntryError } from "../document-entry.ts";
import type { Model } from "../model.ts";
import { differencesOf, labelGroups, readByGroup, withFactors } from "./differences.ts";
import { type ByGroup, type Dimension, type Division, PATCH, type Reach } from "./division.ts";
import { Layout } from "./layout.ts";
import { matrixScale } from "./matrix-scale.ts";
import { checkSeeded, stratify } from "./stratify.ts";
import { withTravelScale } from "./travel.ts";

export const GROUP_KEYS = [
  "dimensions",
  "byGroup",
  "atRisk",
  "startIn",
  "stay",
  "contactScale",
  "given",
  "counted",
  "reach",
] as const;
export const DIMENSION_KEYS = ["names", "sizes", "mixing", "migration", "byPatch"] as const;

/** Gives any fault the entry's place. */
function at<Value>(entry: Entry, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && !(error instanceof EntryError)) entry.fail(error.text, "key");
    throw error;
  }
}

const listOf = (entry: Entry): Entry[] => (entry.absent || Array.isArray(entry.value) ? entry.items() : [entry]);

function itemsFor(entry: Entry, count: number, what: string): Entry[] {
  const items = entry.absent ? entry.expected(`a list, with a ${what} for each group`) : entry.items();
  if (items.length === count) return items;
  return entry.fail(
    `This has ${countOf(items.length, what)} for ${countOf(count, "group")}. Give one for each.`,
    "key",
  );
}

const numbersIn = (entry: Entry, count: number, rule: NumberRule): number[] =>
  itemsFor(entry, count, "number").map((item) => at(item, () => checkNumber("This", item.number(), rule)));

function readDimension(name: string, entry: Entry, patches: number): Dimension {
  if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) entry.fail(`"${name}" cannot be a name. Use letters and digits.`, "key");
  const fields = entry.fields(DIMENSION_KEYS);
  const names = fields.names.items().map((item, index, all) => {
    const isRepeat = all.slice(0, index).some((other) => other.text() === item.text());
    return isRepeat || item.text().trim() === "" ? item.fail("Each group needs a name of its own.") : item.text();
  });
  if (names.length === 0) fields.names.expected('the groups, such as "[low, high]"');
  const sizes = numbersIn(fields.sizes, names.length, { above: 0 });
  const rows = (own: Entry, count = names.length, rule: NumberRule = { min: 0 }): number[][] =>
    itemsFor(own, count, "row").map((row) => numbersIn(row, names.length, rule));
  const atRandom = sizes.map((size) => size / sum(sizes));
  if (!fields.byPatch.absent && (patches === 0 || name === PATCH))
    fields.byPatch.fail(`This needs another dimension, named "${PATCH}".`, "key");
  return {
    name,
    names,
    sizes,
    mixing: fields.mixing.optional(rows) ?? names.map(() => atRandom),
    ...(!fields.migration.absent && { migration: rows(fields.migration) }),
    ...(!fields.byPatch.absent && { byPatch: rows(fields.byPatch, patches, { above: 0 }) }),
  };
}

function readDimensions(section: Entry): Dimension[] {
  const members = section.members();
  if (members.length === 0) section.expected('dimensions, such as "risk: { names: [low, high], sizes: [0.9, 0.1] }"');
  const patches = members.flatMap(([name, entry]) => (name === PATCH ? readDimension(name, entry, 0) : []));
  const count = patches[0]?.names.length ?? 0;
  return [...patches, ...members.flatMap(([name, entry]) => (name === PATCH ? [] : readDimension(name, entry, count)))];
}

const valuesIn = (entry: Entry): ByGroup[string] =>
  entry.isMapping
    ? Object.fromEntries(entry.members().map(([label, value]) => [label, value.number()]))
    : entry.items().map((item) => item.number());

function readReach(entry: Entry, model: Model, layout: Layout): Reach {
  const { members, atRisk, travel } = entry.fields(["members", "atRisk", "travel"]);
  const parameters = model.parameters.map(({ name }) => name);
  const positions = (list: Entry): number[] =>
    list
      .items()
      .map((item) => checkNumber("A group", item.value, { min: 0, max: layout.groups.length - 1, whole: true }));
  members.fields(parameters);
  return {
    members: Object.fromEntries(members.members().map(([name, list]) => [name, positions(list)])),
    atRisk: atRisk.items().map((item) => item.choice("parameter", parameters)),
    travel: travel.items().map((item) => {
      const { effect, patches, others } = item.fields(["effect", "patches", "others"]);
      const defined = model.definitions.map(({ name }) => name);
      return {
        effect: effect.choice("defined value", defined),
        patches: patches.optional(positions),
        others: others.optional(positions),
      };
    }),
  };
}

/** The model, divided as its file says. */
export function readGroups(section: Entry, plain: Model): Model {
  const fields = section.fields(GROUP_KEYS);
  const dimensions = readDimensions(fields.dimensions);
  return at(section, () => {
    const layout = new Layout(dimensions);
    const given = fields.byGroup.members().map(([name, entry]) => ({ name, entry, values: valuesIn(entry) }));
    const model = withTravelScale(
      withFactors(plain, Object.fromEntries(given.map(({ name, values }) => [name, values]))),
      dimensions,
    );
    const among = (entry: Entry, what: string, members: readonly { name: string }[]): string[] => {
      const names = members.map(({ name }) => name);
      return listOf(entry).map((item) => item.choice(what, names));
    };
    const texts = listOf(fields.startIn).map((item) => item.text());
    const division: Division = {
      dimensions,
      byGroup: Object.fromEntries(
        given.map(({ name, entry, values }) => [name, at(entry, () => readByGroup(model, layout, name, values))]),
      ),
      atRisk: among(fields.atRisk, "parameter", model.parameters),
      startIn: fields.startIn.optional((entry) => at(entry, () => labelGroups(texts, layout))),
      stay: fields.stay.optional((entry) => among(entry, "compartment", model.compartments)),
      reach: fields.reach.optional((entry) => readReach(entry, model, layout)),
      contactScale: 1,
      given: among(fields.given, "parameter", model.parameters),
      counted: fields.counted.optional((entry) => entry.flag()),
    };
    at(fields.startIn, () => checkSeeded(model, division));
    const contactScale =
      fields.contactScale.optional((entry) => at(entry, () => checkNumber("This", entry.value, { min: 0 }))) ??
      matrixScale(layout, differencesOf(model, layout, division));
    return stratify(model, { ...division, contactScale });
  });
}

export function writeGroups({ dimensions, byGroup, atRisk, given, ...rest }: Division): object {
  return {
    dimensions: Object.fromEntries(dimensions.map(({ name, ...fields }) => [name, fields])),
    byGroup: Object.keys(byGroup).length > 0 ? byGroup : undefined,
    atRisk: atRisk.length > 0 ? atRisk : undefined,
    given: given.length > 0 ? given : undefined,
    ...rest,
  };
}
