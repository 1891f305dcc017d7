// A figure as a file that can be understood apart from the page: its name, and its origin written beneath the picture.
import { formatNumber } from "../../src/errors/wording.ts";
import { element, textElement } from "../../src/report/markup.ts";
import { textWidth } from "../../src/report/svg/lettering.ts";
import { colorOf, FONT_FAMILY } from "../../src/report/svg/theme.ts";
import type { Origin } from "./origin.tsx";

const LONGEST = { subject: 60, title: 60 };
/** Longer text, such as a list of thousands of nodes, is cut here. The SVG's description keeps all of it. */
const MOST_LINES = 12;
const LEAST_WIDTH = 560;
const INSET = 16;
const SIZE = 11;
const LINE = 15;
const MONOSPACE = "Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace";

/** Lower-case words joined by hyphens, as many whole ones as fit. */
function hyphenated(text: string, longest: number): string {
  const joined = (text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("-");
  const letters = [...joined];
  return letters.length <= longest
    ? joined
    : letters
        .slice(0, longest + 1)
        .join("")
        .replace(/-[^-]*$|.$/u, "");
}

/** "cases.csv" and "Italy", with "Rt over time", give "cases-italy-rt-over-time". What the title says is not repeated. */
export function fileStem({ subject }: Pick<Origin, "subject">, title: string): string {
  const end = hyphenated(title, LONGEST.title);
  const parts = subject.map((part) =>
    hyphenated((part || "").replace(/(\.[a-z][a-z\d]{1,6}){1,2}$/i, ""), LONGEST.subject),
  );
  const unsaid = [...new Set(parts)].filter((part) => !`-${end}-`.includes(`-${part}-`));
  return [hyphenated(unsaid.join(" "), LONGEST.subject), end].filter(Boolean).join("-") || "epikin";
}

/** Values as a fact of an origin: "R0 = 2.5, population = 1,000,000". */
export function listValues(values: Readonly<Record<string, number>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${formatNumber(value, 6)}`)
    .join(", ");
}

/** Lines that fit, broken between pieces. A piece that is too long for any line is broken within, and loses nothing. */
function wrap(pieces: string[], fits: (line: string) => boolean): string[] {
  const lines = [""];
  for (const piece of pieces) {
    if (lines.length > MOST_LINES) return [...lines.slice(0, MOST_LINES - 1), "…"];
    for (const part of fits(piece) ? [piece] : piece) {
      if (fits(lines[lines.length - 1] + part)) lines[lines.length - 1] += part;
      else if (lines.push(part.trimStart()) > MOST_LINES) return [...lines.slice(0, MOST_LINES - 1), "…"];
    }
  }
  return lines;
}

const typedWidth = (text: string): number =>
  [...text].reduce((sum, letter) => sum + (letter >= "\u2e80" ? 1 : 0.61) * SIZE, 0);

/** A picture in SVG, with its origin beneath it. */
export function withOrigin(svg: string, title: string, { facts, commands }: Origin): string {
  const [, drawnWidth, drawnHeight] = (/viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? []).map(Number);
  const width = Math.max(LEAST_WIDTH, drawnWidth);
  const room = width - 2 * INSET;
  const sentences = Object.entries(facts).flatMap(([label, text]) => (text ? `${label}: ${text}` : []));
  const lines = [
    ...sentences
      .flatMap((text) => wrap(text.split(/(?<!=)(?= [^=])/), (line) => textWidth(line, SIZE) <= room))
      .map((text) => ({ text, font: undefined })),
    ...commands
      .flatMap((text) => wrap(text.split(/(?= --)/), (line) => typedWidth(line) <= room))
      .map((text) => ({ text, font: MONOSPACE })),
  ];
  if (lines.length === 0) return svg;
  const height = Math.ceil(drawnHeight + LINE * lines.length + INSET + 4);
  const notes = lines.map(({ text, font }, row) =>
    textElement("text", { x: INSET, y: drawnHeight + LINE * (row + 1) + 4, "font-family": font }, text),
  );
  return element(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", role: "img", width, height, viewBox: `0 0 ${width} ${height}` },
    [
      textElement("title", {}, title),
      textElement("desc", {}, [...sentences, ...commands].join("; ")),
      element("rect", { width, height, fill: colorOf("paper") }),
      svg,
      element("path", { d: `M${INSET},${drawnHeight}h${room}`, stroke: colorOf("grid") }),
      element("g", { "font-family": FONT_FAMILY, "font-size": SIZE, fill: colorOf("label") }, notes.join("")),
    ].join(""),
  );
}
