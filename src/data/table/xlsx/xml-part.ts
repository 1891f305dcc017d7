import { SaxesParser } from "saxes";
import { InputError } from "../../../errors/input-error.ts";
import { markedEncoding } from "../../bytes/encoding.ts";

const PIECE_BYTES = 262_144;

export type Attributes = Record<string, string | undefined>;

/** Elements are named without their prefix. `close` is given the text since the last element opened. */
export interface Visitor {
  open?(name: string, attributes: Attributes): void;
  close?(name: string, text: string): void;
}

export function damagedWorkbook(fault: string): InputError {
  return new InputError(`The workbook is damaged: ${fault}. Save it again, or as CSV.`);
}

export const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Goes through the elements of one XML file of a workbook. */
export function walkPart(bytes: Uint8Array, { open, close }: Visitor): void {
  const parser = new SaxesParser({ position: false, xmlns: false });
  let text = "";
  parser.on("opentag", (tag) => {
    text = "";
    open?.(localName(tag.name), tag.attributes);
  });
  parser.on("closetag", (tag) => close?.(localName(tag.name), text));
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("error", ({ message }) => {
    // Programs that write workbooks by hand leave control characters in labels, and blank lines at the top.
    if (!/disallowed character\.|declaration must be at the start/.test(message))
      throw damagedWorkbook("its XML is faulty or cut short");
  });
  const decoder = new TextDecoder(markedEncoding(bytes));
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    parser.write(decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true }));
  parser.close();
}

/** Collects a string from its runs of text, without the guide to pronunciation that Japanese ones carry. */
export function stringCollector(): { close(name: string, text: string): void; take(): string } {
  let [whole, run] = ["", ""];
  return {
    close(name, text) {
      if (name === "t") [whole, run] = [whole + run, text];
      else if (name === "rPh") run = "";
    },
    take() {
      const text = whole + run;
      whole = run = "";
      return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))).trim();
    },
  };
}
