import { wordsOf } from "../names.ts";

/** The pieces from which agencies build names without spaces. The longest is tried first. */
const STEMS =
  `total tot num count sum new daily weekly today cumulative cum current active confirmed conf cases case deaths
  death tests admissions admission adm hospital hosp inpt patients pats icu beds occupied occ rate pct percent perc per
  avg average mean change diff last days day d k inc inz flu rsv covid c19 adult ped seasonal reported`
    .split(/\s+/)
    .sort((a, b) => b.length - a.length);
const PIECE = new RegExp(`${STEMS.join("|")}|\\d+`, "gy");

function split(word: string): string {
  const pieces: string[] = word.match(PIECE) ?? [];
  const rest = word.slice(pieces.join("").length);
  const isGlued = rest === "" ? !/^\p{L}+[dk]$/u.test(word) || pieces.at(-1)?.length !== 1 : pieces.length > 2;
  return isGlued ? [...pieces, rest].join(" ").trim() : word;
}

/** A name's words, with those that were run together set apart: "numconfflunewadm" gives "num conf flu new adm". */
export function separateWords(name: string): string {
  return name.length > 300 ? name : wordsOf(name).replace(/[a-z\d]{5,}/g, split);
}
