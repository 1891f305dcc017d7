import { InputError } from "../../errors/input-error.ts";
import { faultAt } from "./collector.ts";

/** Blank space and comments; a mark; or else a bare word, or the opening of a string. */
const BLANK = /\s+|\/\/.*|#.*|\/\*[^]*?\*\//y;
const MARK = /--|->|[{}[\];,=:+]/y;
const WORD = /(?:-(?=[\d.]))?[\w.\u0080-\uffff]+/y;
const KEYWORD = /^(strict|graph|digraph|subgraph|node|edge)$/i;

export interface DotToken {
  /** "id", "end", or the mark or keyword itself. */
  kind: string;
  text: string;
  line: number;
}

/** The place after a string in quotation marks, or in angle brackets, which nest. -1 if it does not end. */
function endOfString(text: string, start: number): number {
  const isQuoted = text[start] === '"';
  for (let at = start + 1, depth = 1; at < text.length; at++) {
    if (isQuoted && text[at] === "\\") at++;
    else if (isQuoted ? text[at] === '"' : text[at] === ">" && --depth === 0) return at + 1;
    else if (text[at] === "<") depth++;
  }
  return -1;
}

/** The tokens of Graphviz's DOT language, each made when it is asked for. */
export class DotTokens {
  private readonly text: string;
  private at = 0;
  private line = 1;
  /** The token that `take` will return. */
  next: DotToken;

  constructor(text: string) {
    this.text = text;
    this.next = this.scan();
  }

  take(): DotToken {
    const token = this.next;
    if (token.kind === "end") throw new InputError("The DOT file ends inside its graph. Check that it is whole.");
    this.next = this.scan();
    return token;
  }

  /** Takes the next token if it is of one of these kinds. */
  accept(...kinds: string[]): DotToken | undefined {
    return kinds.includes(this.next.kind) ? this.take() : undefined;
  }

  private advance(end: number): string {
    const passed = this.text.slice(this.at, end);
    if (passed.includes("\n")) this.line += passed.split("\n").length - 1;
    this.at = end;
    return passed;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.advance(pattern.lastIndex) : undefined;
  }

  private scan(): DotToken {
    while (this.match(BLANK));
    const { line, at, text } = this;
    if (at === text.length) return { kind: "end", text: "", line };
    const mark = this.match(MARK);
    if (mark) return { kind: mark, text: mark, line };
    const word = this.match(WORD);
    if (word) return { kind: KEYWORD.test(word) ? word.toLowerCase() : "id", text: word, line };
    if (text[at] !== '"' && text[at] !== "<") return { kind: "other", text: this.advance(at + 1), line };
    const end = endOfString(text, at);
    if (end < 0) throw faultAt(line, "a string does not end. Close it.");
    const inside = this.advance(end).slice(1, -1);
    return { kind: "id", text: inside.replaceAll("\\\n", "").replaceAll('\\"', '"'), line };
  }
}
