import { wordsOf } from "../names.ts";

/** A test for any of some words in a name. A * stands for the rest of a word, and _ for a space or none. */
export function anyOf(words: string): (name: string) => boolean {
  const choices = words.trim().split(/\s+/).join("|").replaceAll("*", "\\S*").replaceAll("_", " ?");
  const pattern = new RegExp(`(^| )(${choices})( |$)`, "u");
  return (name) => name.length < 300 && pattern.test(wordsOf(name));
}

/** A test for a name that is one of some words, and nothing more. */
export function oneOf(words: string): (name: string) => boolean {
  const pattern = new RegExp(`^(${words.trim().split(/\s+/).join("|").replaceAll("_", " ?")})$`, "u");
  return (name) => name.length < 300 && pattern.test(wordsOf(name));
}
