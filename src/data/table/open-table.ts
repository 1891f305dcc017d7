import { InputError } from "../../errors/input-error.ts";
import { option } from "../../errors/option.ts";
import type { NamedFile } from "../bytes/source.ts";
import { askedMeasure, measureOf } from "../layout/vocabulary.ts";
import { indexOfName, listSome, quote } from "../names.ts";
import { branchReading, ChoiceError, type Reading } from "../reading.ts";
import { findSheet, openContainer } from "./containers.ts";
import { cellType } from "./cell-types.ts";
import { type Frame, openFrame } from "./frame.ts";
import type { Sheet } from "./rows.ts";
import { splitTables, type Table } from "./split-tables.ts";

/** How well a table suits the caller: 0 for not at all. Used to choose among a workbook's sheets. */
export type Suitability = (frame: Frame, reading: Reading) => number;

const holdsNumbers: Suitability = ({ types }) => (types.includes("number") ? 2 : 1);

/** A table of one date that shares its sheet gives the latest totals. It is read only if nothing else suits. */
const SUMMARY_SHARE = 0.1;

async function scoreSheet(sheet: Offer["table"], reading: Reading, suitability: Suitability): Promise<number> {
  const trial = { ...branchReading(reading), choices: structuredClone(reading.choices), settings: {} };
  try {
    const frame = await openFrame(sheet, trial);
    const dated = frame.sample.filter(({ cells }) => cells.some((cell) => cellType(cell) === "date"));
    const isSummary = sheet.description !== undefined && dated.length === 1;
    return suitability(frame, trial) * (isSummary ? SUMMARY_SHARE : 1);
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/** A table on offer, with the value of `sheet` that picks it, and how a message lists it. */
interface Offer {
  table: Table;
  key: string;
  label: string;
}

/** A workbook's sheets are numbered as their tabs are, so the second table of sheet "Data" is "Data table 2". */
function offersOf(tables: Table[], sheetNumber: number): Offer[] {
  return tables.map((table, index) => {
    const { name, description } = table;
    if (description === undefined) return { table, key: name ?? "", label: `${sheetNumber} ${quote(name ?? "")}` };
    const key = `${name ?? ""} table ${index + 1}`.trim();
    return { table, key, label: `${name === undefined ? index + 1 : quote(key)} (${description})` };
  });
}

async function chooseBest(offers: Offer[], reading: Reading, suitability: Suitability): Promise<Offer> {
  if (offers.length === 1) return offers[0];
  const scores: number[] = [];
  const wanted = askedMeasure(reading.options.column);
  for (const { table } of offers) {
    const score = await scoreSheet(table, reading, suitability);
    scores.push(score > 0 && wanted && measureOf(table.title ?? "") === wanted ? score + 0.5 : score);
  }
  const best = Math.max(...scores);
  const leaders = offers.filter((_, index) => scores[index] === best);
  const list = (some: Offer[]): string => listSome(some.map(({ label }) => label));
  const areSheets = (some: Offer[]): boolean => some.every(({ table }) => table.description === undefined);
  if (leaders.length > 1) {
    const parts = areSheets(leaders) ? "workbook's sheets" : "file's tables";
    throw new ChoiceError("sheet", `Choose one of the ${parts} with ${option("sheet")}: ${list(leaders)}.`);
  }
  const others = offers.filter((_, index) => scores[index] >= 1 && scores[index] < best);
  if (!areSheets(others))
    reading.warnings.push(`The file holds more than one table. The others, for ${option("sheet")}: ${list(others)}.`);
  else if (others.length > 0)
    reading.decisions.push(`Other sheets with data, for ${option("sheet")}: ${list(others)}.`);
  return leaders[0];
}

/** The tables that `sheet` leaves to choose from. */
function askedOffers(sheets: Sheet[], offers: Offer[][], reading: Reading): Offer[] {
  const { sheet } = reading.options;
  const all = offers.flat().filter(({ table }) => !table.isChart);
  const isText = sheets[0].name === undefined;
  if (isText && all.length === 1) {
    if (sheet !== undefined) reading.warnings.push(`${option("sheet")} was ignored: the file is not a workbook.`);
    return all;
  }
  const keys = (reading.choices.sheets = all.map(({ key }) => key));
  if (sheet === undefined) return all;
  if (isText) return [all[findSheet(keys, sheet)]];
  const named = indexOfName(keys, String(sheet));
  if (named >= 0) return [all[named]];
  const names = sheets.map(({ name }) => name ?? "");
  const index = findSheet(names, sheet);
  if (!sheets[index].isChart) return offers[index];
  throw new ChoiceError(
    "sheet",
    `Sheet ${quote(names[index])} is a chart, or has no cells. Choose another with ${option("sheet")}: ${listSome(all.map(({ label }) => label))}.`,
  );
}

/** The one file of a set that is to be read. */
export function chooseFile(files: NamedFile[], reading: Reading): NamedFile {
  if (files.length === 1) return files[0];
  const names = (reading.choices.sheets = files.map(({ name }) => name));
  if (reading.options.sheet === undefined)
    throw new ChoiceError(
      "sheet",
      `There are several files: ${listSome(names.map(quote))}. Choose one with ${option("sheet")}.`,
    );
  const file = files[findSheet(names, reading.options.sheet)];
  reading.options = { ...reading.options, sheet: undefined };
  reading.settings.sheet = file.name;
  return file;
}

/** Opens the table in a file: its only one, or the sheet or table that was asked for or that suits best. */
export async function openTable(file: NamedFile, reading: Reading, suitability = holdsNumbers): Promise<Frame> {
  let contents = await openContainer(file, reading);
  if ("files" in contents) {
    const inner = chooseFile(contents.files, reading);
    reading.decisions.push(`Read ${quote(inner.name)} from the archive.`);
    contents = await openContainer(inner, reading);
  }
  if ("files" in contents) throw new InputError("The archive holds another archive. Unpack it first.");
  const offers: Offer[][] = [];
  for (const sheet of contents.sheets) offers.push(offersOf(await splitTables(sheet, reading), offers.length + 1));
  const { table, key } = await chooseBest(askedOffers(contents.sheets, offers, reading), reading, suitability);
  if (key !== "") reading.settings.sheet = key;
  if (table.name !== undefined) reading.decisions.push(`Read sheet ${quote(table.name)} of the workbook.`);
  if (table.description !== undefined) reading.decisions.push(`Read one of several tables: ${table.description}.`);
  return openFrame(table, reading);
}
