import { printable } from "./printable.ts";

/** Attribute values. One that is undefined is left out, and a number is rounded to hundredths. */
export type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text made safe between the tags, or inside a quoted attribute, of HTML and SVG. */
export function escapeText(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** An element around markup. Attributes are escaped here; `content` must be escaped already. */
export function element(name: string, attributes: Attributes, content = ""): string {
  let written = "";
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    written += ` ${key}="${typeof value === "number" ? Math.round(value * 100) / 100 : escapeText(value)}"`;
  }
  return `<${name}${written}>${content}</${name}>`;
}

/** An element around plain text. */
export function textElement(name: string, attributes: Attributes, text: string): string {
  return element(name, attributes, escapeText(text));
}
