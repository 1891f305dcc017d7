import { nameKey } from "../names.ts";

/** Countries that agencies name in different ways. */
const synonyms = [
  "US|USA|United States|United States of America",
  "UK|GB|GBR|United Kingdom|The United Kingdom|Great Britain|United Kingdom of Great Britain and Northern Ireland",
  "South Korea|Korea, South|Republic of Korea|Korea, Rep.",
  "Czechia|Czech Republic",
  "Russia|Russian Federation",
  "Iran|Iran (Islamic Republic of)",
  "Myanmar|Burma|Myanmar (Burma)",
  "Turkey|Türkiye",
  "Ivory Coast|Côte d'Ivoire",
  "DR Congo|DRC|Democratic Republic of the Congo|Democratic Republic of Congo|Congo (Kinshasa)|Congo - Kinshasa",
].map((names) => names.split("|").map(nameKey));

/** The other names that a country may have in a file, as keys. `codes` maps a lookup table's codes to its names. */
export function otherNames(name: string, codes?: Map<string, string>): string[] {
  const fromCode = /^[a-z]{2}$/i.test(name)
    ? new Intl.DisplayNames("en", { type: "region" }).of(name.toUpperCase())
    : undefined;
  const keys = [name, codes?.get(nameKey(name)), fromCode].flatMap((each) => (each ? nameKey(each) : []));
  return [...keys, ...synonyms.filter((group) => group.some((key) => keys.includes(key))).flat()];
}

/** A code without its leading zeros, or the ".0" that a spreadsheet adds. Undefined if the text is not a number. */
export function bareCode(text: string): string | undefined {
  return /^\d+(\.0+)?$/.test(text) ? String(Number(text)) : undefined;
}
