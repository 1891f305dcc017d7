// Groups that are read as regions are: those of the column that `by` names, or else the age groups.
import { option } from "../../errors/option.ts";
import { nameKey, quote } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { findColumn, type Frame } from "../table/frame.ts";
import { cellText } from "../table/rows.ts";
import { ageBand } from "./age-bands.ts";
import type { LabelColumn } from "./layout.ts";
import { placeLevel, placeLevels, saysAge, saysGroup } from "./vocabulary.ts";

/** Whether `by` asks for age groups that have a column each. */
export function splitsAcross({ header }: Frame, { options: { by } }: Reading): boolean {
  if (by === undefined || !saysAge(by) || header.some((name) => nameKey(name) === nameKey(by))) return false;
  return header.filter(ageBand).length > 1;
}

/** The label that `by` names, among the `free` columns. A group that is no place is wider than any place. */
export function askedSplit(frame: Frame, free: number[], reading: Reading): LabelColumn | undefined {
  const { by } = reading.options;
  if (by === undefined || splitsAcross(frame, reading)) return undefined;
  const column = findColumn(frame, by, "by");
  const name = frame.header[column];
  if (!free.includes(column))
    throw new ChoiceError("by", `${option("by")} needs a column of regions or groups, which ${quote(name)} is not.`);
  return { column, name, level: placeLevel(name) ?? placeLevels.group, splits: true };
}

/** The label that holds age groups, or else groups of any kind. The ages of single cases are no groups. */
export function findGroups({ sample }: Frame, labels: LabelColumn[], isList: boolean): LabelColumn | undefined {
  const areBands = ({ column }: LabelColumn): boolean => sample.some(({ cells }) => ageBand(cellText(cells[column])));
  const free = labels.filter(({ level }) => level === undefined);
  const ages = free.filter(({ name }) => saysAge(name));
  return (
    ages.find(areBands) ??
    ages.find(({ name }) => !isList || saysGroup(name)) ??
    free.find(({ name }) => saysGroup(name))
  );
}

/** The labels, with one of them read as the column of regions. */
export const splitBy = (labels: LabelColumn[], column: number | undefined): LabelColumn[] =>
  labels.map((label) => (label.column === column ? { ...label, level: placeLevels.group, splits: true } : label));
