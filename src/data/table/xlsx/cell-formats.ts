import { DAY_MS, SERIAL_OF_EPOCH, SERIAL_OF_1904 } from "../../time/calendar.ts";
import { type Cell, toCell } from "../rows.ts";
import { walkPart } from "./xml-part.ts";

/** What a cell's number is shown as. */
export type Shown = "date" | "clock" | "number";

/** The formats that go by number alone, with the East Asian and Thai ones (ECMA-376, part 1, 18.8.30). */
function builtIn(id: number): Shown {
  const within = (...ranges: [number, number][]): boolean => ranges.some(([low, high]) => id >= low && id <= high);
  if (within([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return "clock";
  return within([14, 22], [27, 36], [50, 58], [71, 81]) ? "date" : "number";
}

function custom(code: string): Shown {
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]|general|standard/gi, "");
  if (/[#?]|(?<![s.0])0/i.test(letters)) return "number";
  if (/[dy]/i.test(letters)) return "date";
  return /[hs[]/i.test(letters) ? "clock" : /m/i.test(letters) ? "date" : "number";
}

/** How each style, by its number, shows a cell. */
export function readStyles(bytes: Uint8Array): Shown[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let list = "";
  walkPart(bytes, {
    open(name, { numFmtId, formatCode }) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
      else if (name === "numFmt" && list === "numFmts") codes.set(Number(numFmtId), formatCode ?? "");
      else if (name === "xf" && list === "cellXfs") ids.push(Number(numFmtId ?? 0));
    },
  });
  return ids.map((id) => (codes.has(id) ? custom(codes.get(id) ?? "") : builtIn(id)));
}

/** A stored number as its cell shows it: a date as in 2021-03-01, and a time of day as in 08:30:00. */
export function showNumber(serial: number, shown: Shown | undefined, from1904: boolean): Cell {
  if (shown === undefined || shown === "number" || (shown === "clock" && serial >= 1)) return serial;
  // Excel counts a 29 February 1900, which never was.
  const day = serial - SERIAL_OF_EPOCH + (from1904 ? SERIAL_OF_1904 : serial < 60 ? 1 : 0);
  const text = toCell(new Date(1000 * Math.round((day * DAY_MS) / 1000)));
  return shown === "date" ? text : String(text).slice(11, 19) || "00:00:00";
}
