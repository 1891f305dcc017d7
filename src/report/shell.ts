function quoteForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** An epikin command as one would type it into a POSIX shell. */
export function shellCommand(words: readonly string[]): string {
  return ["epikin", ...words.map(quoteForShell)].join(" ");
}
