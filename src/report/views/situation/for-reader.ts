// A page is forwarded to people who will never run the command, so what names an option is moved to its end.
import { optionsIn, wordOptions } from "../../../errors/option.ts";
import type { Block, Cell } from "../../page.ts";

/** Before a capital, or a reference to an option in either form. */
const SENTENCE_END = /(?<=\.) (?=\p{Lu}|\ud800|`)/u;
/** Advice that makes no sense without the sentence before it. */
const FOLLOWS_ON = /^If (that|they|it|so)\b/;
/** The one option that findings are about, and not only remedies. */
const DELAY = { key: "reportDelay", worded: /`reportDelay[^`]*`/g, words: "the reporting delay that was given" };

/**
 * The blocks without their sentences that name an option, and those sentences, each once. A result from the library
 * has its options worded already, so `keys` says which to look for.
 */
export function withoutOptions(blocks: Block[], keys: readonly string[]): { blocks: Block[]; advice: string[] } {
  const advice = new Set<string>();
  const named = (text: string): string[] => [...optionsIn(text), ...keys.filter((key) => text.includes(`\`${key}`))];
  const sentenceOf = (sentence: string, at: number, all: string[]): string[] => {
    const options = named(sentence);
    if (options.length === 0) return [sentence];
    if (options.every((key) => key === DELAY.key) && !/\bgive\b/i.test(sentence))
      return [
        wordOptions(sentence, () => DELAY.words)
          .replace(DELAY.worded, DELAY.words)
          .replace(/^t/, "T"),
      ];
    advice.add(FOLLOWS_ON.test(sentence) && at > 0 ? `${all[at - 1]} ${sentence}` : sentence);
    return [];
  };
  const plain = (text: string): string =>
    named(text).length === 0 ? text : text.split(SENTENCE_END).flatMap(sentenceOf).join(" ");
  const cellOf = (cell: Cell): Cell => (typeof cell === "string" ? plain(cell) : cell);
  const blockOf = (block: Block): Block => {
    switch (block.type) {
      case "paragraph":
        return { ...block, text: plain(block.text) };
      case "list":
      case "cautions":
        return { ...block, items: block.items.map(plain).filter((item) => item !== "") };
      case "table":
        return { ...block, table: { ...block.table, rows: block.table.rows.map((row) => row.map(cellOf)) } };
      case "details":
        return { ...block, blocks: block.blocks.map(blockOf) };
      default:
        return block;
    }
  };
  return { blocks: blocks.map(blockOf), advice: [...advice] };
}
