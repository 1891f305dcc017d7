import { InputError } from "../../../errors/input-error.ts";
import type { Entries } from "../../bytes/unzip.ts";
import type { DataLimits } from "../../limits.ts";
import { quote } from "../../names.ts";
import { heldRows, type Sheet } from "../rows.ts";
import { readStyles } from "./cell-formats.ts";
import { readWorksheet } from "./worksheet.ts";
import { damagedWorkbook, localName, stringCollector, walkPart } from "./xml-part.ts";

/** A file that the workbook points to. `type` is worksheet, chartsheet, styles, sharedStrings and so on. */
interface Link {
  id?: string;
  type: string;
  bytes?: Uint8Array;
}

/** Names in a package match in any letter case, and may hold escapes and steps such as "..". */
const pathOf = (name: string, folder = ""): string =>
  new URL(encodeURI(name.replace(/[\\/]+/g, "/")).replace(/%25|:/g, "%"), `file:///${folder}`).pathname.toLowerCase();

function readLinks(entries: Entries, workbook: string): Link[] {
  const parts = new Map(Object.entries(entries).map(([name, bytes]) => [pathOf(name), bytes]));
  const list = parts.get(pathOf(workbook).replace(/[^/]+$/, "_rels/$&.rels"));
  if (!list) throw damagedWorkbook("its list of sheets is absent");
  const links: Link[] = [];
  walkPart(list, {
    open(name, { Id: id, Type: type = "", Target: target = "" }) {
      if (name === "Relationship")
        links.push({ id, type: type.slice(type.lastIndexOf("/") + 1), bytes: parts.get(pathOf(target, "xl/")) });
    },
  });
  const unlisted = ["styles", "sharedStrings"].map((type) => ({ type, bytes: parts.get(pathOf(`xl/${type}.xml`)) }));
  return [...links, ...unlisted];
}

function readStrings(bytes: Uint8Array): string[] {
  const strings: string[] = [];
  const collector = stringCollector();
  walkPart(bytes, {
    close: (name, text) => (name === "si" ? strings.push(collector.take()) : collector.close(name, text)),
  });
  return strings;
}

/** The sheets of an xlsx workbook (ECMA-376). A formula gives the value that was last saved for it. */
export function openWorkbook(entries: Entries, workbook: string, limits: DataLimits): Sheet[] {
  const links = readLinks(entries, workbook);
  const tabs: { name: string; link?: Link }[] = [];
  let from1904 = false;
  walkPart(entries[workbook], {
    open(name, attributes) {
      if (name === "workbookPr") from1904 ||= /^\s*(1|true|on)\s*$/i.test(attributes.date1904 ?? "");
      if (name !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => localName(key) === "id")?.[1];
      tabs.push({ name: attributes.name ?? "", link: id ? links.find((link) => link.id === id) : { type: "macros" } });
    },
  });
  const [strings, styles] = ["sharedStrings", "styles"].map(
    (type) => links.find((link) => link.type === type && link.bytes)?.bytes,
  );
  const shared = { strings: strings ? readStrings(strings) : [], styles: styles ? readStyles(styles) : [], from1904 };
  const sheets = tabs.map(({ name, link }): Sheet => {
    if (link && link.type !== "worksheet") return { name, isChart: true, batches: heldRows([]) };
    if (!link?.bytes) throw damagedWorkbook(`sheet ${quote(name)} is absent`);
    return { name, from1904, batches: heldRows(readWorksheet(link.bytes, shared, limits)) };
  });
  if (sheets.every(({ isChart }) => isChart)) throw new InputError("The workbook has no sheets of cells.");
  return sheets;
}
