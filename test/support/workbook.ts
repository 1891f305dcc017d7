import { strToU8, zipSync } from "fflate";

type Value = string | number | Date | null;

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cellXml(value: Value, reference: string): string {
  if (value === null) return "";
  if (value instanceof Date) return `<c r="${reference}" s="1"><v>${value.getTime() / 86_400_000 + 25_569}</v></c>`;
  if (typeof value === "number") return `<c r="${reference}"><v>${value}</v></c>`;
  const text = value.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<c r="${reference}" t="inlineStr"><is><t>${text}</t></is></c>`;
}

function sheetXml(rows: Value[][]): string {
  const letters = (column: number): string =>
    (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
  return rows
    .map(
      (cells, row) =>
        `<row r="${row + 1}">${cells.map((value, column) => cellXml(value, letters(column) + (row + 1))).join("")}</row>`,
    )
    .join("");
}

interface Extras {
  /** Ranges such as A2:A3, in every sheet. */
  merged?: string[];
  /** Changes the XML of each file, or drops the file. */
  edit?: (xml: string, name: string) => string | undefined;
}

/** The smallest xlsx file that holds these sheets. A sheet is its rows, or the XML of its rows. */
export function workbook(
  sheets: Record<string, Value[][] | string>,
  { merged = [], edit = (xml) => xml }: Extras = {},
): Uint8Array {
  const merges = `<mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells>`;
  const names = Object.keys(sheets);
  const listed = names.map((name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="rId${index}"/>`);
  const links = names.map(
    (_, index) =>
      `<Relationship Id="rId${index}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${index}.xml"/>`,
  );
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}<Relationship Id="styles" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, index) => [
        `xl/worksheets/sheet${index}.xml`,
        `<worksheet ${MAIN}><sheetData>${typeof rows === "string" ? rows : sheetXml(rows)}</sheetData>${merges}</worksheet>`,
      ]),
    ),
  };
  const edited = Object.entries(parts).map(([name, xml]) => [name, edit(xml, name)]);
  return zipSync(Object.fromEntries(edited.flatMap(([name, xml]) => (xml ? [[name, strToU8(xml)]] : []))));
}
