// Which column tells imported cases from local ones.
import { option } from "../../errors/option.ts";
import { DECIDED } from "../how-read.ts";
import { quote, wordsOf } from "../names.ts";
import { ChoiceError, type Reading } from "../reading.ts";
import { findColumn, type Frame } from "../table/frame.ts";
import type { Layout } from "./layout.ts";
import type { Target } from "./targets.ts";
import { measureOf, saysImported, saysLocal, saysRate } from "./vocabulary.ts";

/** The counts of imported cases beside a target's own, or the column that marks them in a line list. */
export interface ImportedColumn {
  column: number;
  name: string;
  /** Whether the user named it. If not, nothing in it may stop the read. */
  isAsked: boolean;
}

const withoutOrigin = (name: string): string =>
  wordsOf(name)
    .split(" ")
    .filter((word) => !saysLocal(word) && !saysImported(word))
    .join(" ");

/** Of some names, the one that counts as imported what `local` counts as local. */
function partnerOf(local: string, names: string[]): string | undefined {
  if (!saysLocal(local)) return undefined;
  const measure = measureOf(local) ?? "cases";
  const alike = names.filter(
    (name) => saysImported(name) && !saysRate(name) && (measureOf(name) ?? "cases") === measure,
  );
  return alike.length === 1 ? alike[0] : alike.find((name) => withoutOrigin(name) === withoutOrigin(local));
}

/** Where the columns that could be meant are just the local and the imported cases, the local ones. */
export function localOfPair(names: string[]): string | undefined {
  return names.length === 2 ? names.find((name) => partnerOf(name, names) !== undefined) : undefined;
}

/** The column that `imported` names, if it is given. */
export function askedImported(frame: Frame, { options }: Reading): number | undefined {
  return options.imported === undefined ? undefined : findColumn(frame, options.imported, "imported");
}

/** Gives a target its column of imported cases: the one asked for, or the one that pairs with its local cases. */
export function withImported(target: Target, frame: Frame, layout: Layout, reading: Reading): Target {
  const { header } = frame;
  const asked = askedImported(frame, reading);
  const isList = layout.shape === "line list";
  const isTable = layout.shape === "long" && target.counted === undefined && target.indicator === undefined;
  if (asked !== undefined) {
    const name = header[asked];
    if (!isList && (!isTable || frame.types[asked] === "text" || frame.types[asked] === "date"))
      throw new ChoiceError(
        "imported",
        `${option("imported")} needs a column of counts beside the column of cases, or one that marks each case in a line list. ${quote(name)} is neither.`,
      );
    if (asked === target.column)
      throw new ChoiceError(
        "imported",
        `${option("column")} and ${option("imported")} both name ${quote(name)}. Give the local or the total cases as ${option("column")}.`,
      );
    return { ...target, imported: { column: asked, name, isAsked: true } };
  }
  if (!isList && !isTable) return target;
  const others = isList ? header : layout.counts.map((column) => header[column]);
  const partner = partnerOf(target.name, others);
  if (partner !== undefined)
    return { ...target, imported: { column: header.indexOf(partner), name: partner, isAsked: false } };
  const unused = others.find(saysImported);
  if (unused !== undefined && !saysImported(target.name) && (measureOf(target.name) ?? "cases") === "cases")
    reading.decisions.push(`Column ${quote(unused)} ${DECIDED.unusedImports}, name it with ${option("imported")}.`);
  return target;
}
