import { countOf, listWords } from "../errors/wording.ts";

const LONGEST_QUOTED = 60;

/** The words of a name in lower case, without accents or punctuation: "newCases_Süd" gives "new cases sud". */
export function wordsOf(name: string): string {
  if (/^[\w /-]*$/.test(name))
    return name
      .replace(/(?<=[a-z])(?=[A-Z])|[_ /-]+/g, " ")
      .trim()
      .toLowerCase();
  return name
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/%/g, " percent ")
    .replace(/[^\p{L}\p{M}\p{N}+<>]+/gu, " ")
    .trim();
}

/** What two spellings of one name have in common, whatever their letter case, spacing and accents. */
export function nameKey(name: string): string {
  return wordsOf(name).replaceAll(" ", "") || name.trim();
}

/** The place of a name in a list: its exact spelling if that is there, and otherwise any spelling. -1 if absent. */
export function indexOfName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  if (exact >= 0) return exact;
  const key = nameKey(name);
  return names.findIndex((other) => nameKey(other) === key);
}

/** A file's text for a message: in quotation marks, cut short, and free of control characters. */
export function quote(text: string | number): string {
  const shown = String(text).replace(/\p{Cc}/gu, " ");
  return `"${shown.length > LONGEST_QUOTED ? `${shown.slice(0, LONGEST_QUOTED)}…` : shown}"`;
}

/** The first few items of a list, and the number of the rest. */
export function listSome(items: readonly string[], most = 8): string {
  if (items.length <= most) return listWords(items);
  return `${items.slice(0, most).join(", ")} and ${countOf(items.length - most, "other")}`;
}

/** A copy of a piece of text. The piece itself would keep the whole chunk it was cut from in memory. */
export function detach(text: string): string {
  return ` ${text}`.slice(1);
}
