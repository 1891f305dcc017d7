import { InputError } from "../errors/input-error.ts";

/** A fault in a formula, at an offset in its text. */
export class FormulaError extends InputError {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

export interface Token {
  kind: "number" | "name" | "sign" | "end";
  text: string;
  offset: number;
}

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{N}_]*)|([<>=!]=|&&|\|\||\*\*|[-+*/^<>!(),[\]])|(\S))/uy;

const SYNONYMS = new Map(
  Object.entries({ "**": "^", "&&": "and", "||": "or", "!": "not", and: "and", or: "or", not: "not" }),
);

const REMEDIES: [characters: string, remedy: string][] = [
  ["−–—", 'Use a plain "-".'],
  ["×·", 'Use "*".'],
  ["=", 'To compare, use "==".'],
  ["%", "Use mod(a, b) for a remainder, or 0.05 for 5%."],
  ["?:", "Use if(condition, a, b)."],
  ["\"'“”‘’", "A formula has no quotation marks inside it."],
];

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [, number, name, sign, stray] = match;
    const found = number ?? name ?? sign ?? stray;
    const offset = TOKEN.lastIndex - found.length;
    if (stray) {
      const remedy = REMEDIES.find(([characters]) => characters.includes(stray))?.[1] ?? "Remove it.";
      throw new FormulaError(`${JSON.stringify(stray)} cannot be part of a formula. ${remedy}`, offset);
    }
    const synonym = SYNONYMS.get(found);
    tokens.push({ kind: number ? "number" : sign || synonym ? "sign" : "name", text: synonym ?? found, offset });
  }
  tokens.push({ kind: "end", text: "", offset: text.length });
  return tokens;
}
