import { countOf } from "../../errors/wording.ts";
import type { Source } from "../bytes/source.ts";
import { type DataTable, readTable } from "../table/read-table.ts";
import { type AgeGroups, checkAgeGroups } from "./age-groups.ts";
import { areUnnamed, comparable, fullColumn, labelOf, reading, readMatrix, sizeColumn } from "./group-tables.ts";

const LABEL_HEADER = /age|group|name|band|class/i;

function readSizes(table: DataTable): Pick<AgeGroups, "names" | "sizes"> {
  const column = sizeColumn(table);
  const others = table.header.flatMap((_, index) => (index === column ? [] : index));
  const label = others.find((index) => LABEL_HEADER.test(table.header[index])) ?? others.at(0);
  const names = table.rows.map((row, index) => (label === undefined ? String(index + 1) : labelOf(row[label])));
  return { names, sizes: fullColumn(table, column, true) };
}

/** Where each named group stands among a matrix's labels. Labels of another kind are taken in the order written. */
function positions(labels: string[], names: string[], warnings: string[]): number[] {
  const found = names.map((name) => labels.map(comparable).indexOf(comparable(name)));
  if (!found.includes(-1) && new Set(found).size === names.length) return found;
  if (!areUnnamed(labels) && !areUnnamed(names))
    warnings.push(
      `The contact matrix has no label "${names[Math.max(0, found.indexOf(-1))]}" of its own, so its groups are taken to be in the order of the ages file.`,
    );
  return names.map((_, index) => index);
}

/**
 * Reads a square contact matrix, with or without labels, and a table of the groups' names and sizes.
 * Labelled rows and columns are matched to the groups by name.
 */
export async function readAgeGroups(contacts: Source, ages: Source): Promise<AgeGroups> {
  const warnings: string[] = [];
  const { names, sizes } = await reading("The ages file", async () => readSizes(await readTable(ages)));
  const matrix = await reading("The contact matrix", async () =>
    readMatrix(await readTable(contacts), {
      names,
      counted: `the ages file has ${countOf(names.length, "group")}`,
      noun: "group",
      positions: (labels) => positions(labels, names, warnings),
    }),
  );
  const groups = { names, sizes, contacts: matrix, warnings: [...new Set(warnings)] };
  checkAgeGroups(groups);
  return groups;
}
