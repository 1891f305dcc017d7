import { textElement, type Attributes } from "../markup.ts";
import { FONT_SIZE, LINE_HEIGHT } from "./theme.ts";

function characterWidth(character: string): number {
  if (" .,:;'|!ijlI".includes(character)) return 0.28;
  if ("ftr()[]/-".includes(character)) return 0.36;
  if ("mwMW%@…—".includes(character)) return 0.87;
  if (character >= "A" && character <= "Z") return 0.68;
  return character >= "\u2e80" ? 1 : 0.565;
}

/** The width of text in pixels, estimated a little generously, since there is no browser to measure it. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let width = 0;
  for (const character of text) width += characterWidth(character);
  return width * size;
}

/** Text cut to a width, with an ellipsis if any was lost. */
export function shorten(text: string, width: number, size = FONT_SIZE): string {
  if (textWidth(text, size) <= width) return text;
  let kept = "";
  for (const character of text) {
    if (textWidth(`${kept}${character}…`, size) > width) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}

/** Text broken between words into lines of at most a width. */
export function wrapText(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.match(/\S+/g) ?? []) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(joined, size) <= width) lines[lines.length - 1] = joined;
    else lines.push(shorten(word, width, size));
  }
  return lines;
}

/** Lines of text, the first with its baseline at y. */
export function drawLines(lines: string[], x: number, y: number, style: Attributes = {}, step = LINE_HEIGHT): string {
  return lines.map((line, row) => textElement("text", { x, y: y + row * step, ...style }, line)).join("");
}
