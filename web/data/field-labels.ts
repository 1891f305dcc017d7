import { flagOf } from "../../src/network/options.ts";
import type { Block } from "../../src/report/page.ts";

/** The label of each field, by the name of the option or the parameter that it sets. */
export const fieldLabels = {
  sheet: "Sheet",
  region: "Region",
  column: "Column",
  kind: "Kind of count",
  from: "From",
  to: "To",
  dateColumn: "Date column",
  dateOrder: "Date order",
  weeks: "Week numbers",
  decimal: "Decimal mark",
  encoding: "Encoding",
  missing: "Missing value",
  countBy: "Count rows as cases",
  mainland: "Leave out provinces",
  sum: "Add up rows that share a date",
  population: "Population",
  infectiousPeriod: "Infectious period",
  reporting: "Share reported",
  noise: "Noise",
  generationTime: "Generation time",
  serialMean: "Serial mean",
  serialSd: "Serial sd",
  timeUnit: "Unit of time",
} as const;

const labelsByFlag = new Map(Object.entries(fieldLabels).map(([name, label]) => [flagOf(name), label]));
const FLAG = /(?<![\w-])(?:--set (\w+)=[A-Z]+|--[a-z-]+)/g;

/** The library's messages name flags. Here they name the form's fields, where there is one. */
export function inFormWords(message: string): string {
  return message.replace(FLAG, (flag, parameter?: string) => {
    const label = labelsByFlag.get(parameter ? flagOf(parameter) : flag);
    return label ? `“${label}”` : flag;
  });
}

export function blockInFormWords(block: Block): Block {
  switch (block.type) {
    case "list":
    case "cautions":
      return { ...block, items: block.items.map(inFormWords) };
    case "paragraph":
      return { ...block, text: inFormWords(block.text) };
    case "table":
      return { ...block, table: { ...block.table, caption: block.table.caption && inFormWords(block.table.caption) } };
    case "details":
      return { ...block, blocks: block.blocks.map(blockInFormWords) };
    default:
      return block;
  }
}
