import { InvalidArgumentError, type Command } from "commander";
import { InputError } from "../errors/input-error.ts";
import { hidePasswords } from "../errors/passwords.ts";
import type { RunControl } from "../numerics/jobs.ts";
import { shellCommand } from "../report/shell.ts";

const DECIMAL = /^[-+]?(\d+(_\d+)*(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const NUMBER_FORMS = "such as 2.5, 500000 or 1e6, with a decimal point and no commas";

/** The finite number that a word spells, if any. Unlike `Number`, it takes neither "" nor "0x10". */
export function readNumber(text: string): number | undefined {
  const value = DECIMAL.test(text.trim()) ? Number(text.replaceAll("_", "")) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** An option's value as a finite number. */
export function parseNumber(text: string): number {
  const value = readNumber(text);
  if (value === undefined) throw new InvalidArgumentError(`Give a number, ${NUMBER_FORMS}.`);
  return value;
}

/** An option's value as a whole number. Its range is for the library function to check. */
export function parseWhole(text: string): number {
  const value = readNumber(text);
  if (value === undefined || !Number.isSafeInteger(value))
    throw new InvalidArgumentError("Give a whole number, such as 20 or 1e6, with no commas.");
  return value;
}

/** Gathers the values of an option that repeats. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Splits each `name=text` of a repeated option, and refuses a name given twice with different texts. */
export function splitSettings(settings: readonly string[], flag: string, example: string): Map<string, string> {
  const texts = new Map<string, string>();
  for (const setting of settings) {
    const cut = setting.indexOf("=");
    const [name, text] = [setting.slice(0, cut).trim(), setting.slice(cut + 1).trim()];
    if (cut < 0 || !name)
      throw new InputError(`${flag} ${setting}: give a name and a value, as in ${flag} ${example}.`);
    if ((texts.get(name) ?? text) !== text)
      throw new InputError(`${flag} gives ${name} twice, as ${texts.get(name)} and ${text}. Keep one.`);
    texts.set(name, text);
  }
  return texts;
}

/** `["R0=2.5"]` gives `{ R0: 2.5 }`. */
export function parseSettings(settings: readonly string[] = [], flag = "--set"): Record<string, number> {
  const entries = [...splitSettings(settings, flag, "R0=2.5")].map(([name, text]) => {
    const value = readNumber(text);
    if (value === undefined) throw new InputError(`${flag} ${name}=${text}: give a number, ${NUMBER_FORMS}.`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

/** Adds worked examples to --help, one line each. A line that starts with "#" explains the next. */
export function addExample(command: Command, ...lines: string[]): Command {
  return command.addHelpText("after", `\nExample:\n${lines.join("\n").replace(/^(?=.)/gm, "  ")}`);
}

/** The command that repeats this run, quoted for a shell and without passwords. A chosen `seed` is added to it. */
export function commandLine({ seed }: { seed?: number } = {}): string {
  const words = process.argv.slice(2).map(hidePasswords);
  if (seed !== undefined && !words.some((word) => /^--seed(=|$)/.test(word))) words.push("--seed", String(seed));
  return shellCommand(words);
}

export interface RunOptions {
  seed?: number;
  threads?: number;
  queue?: string;
  checkpoint?: string;
  shard?: string;
}

/** Adds --seed (unless nothing is random) and --threads; with `queue`, also the options of jobs too big for one sitting. */
export function addRunOptions(
  command: Command,
  { seed = true, queue = false }: { seed?: boolean; queue?: boolean } = {},
): Command {
  if (seed) command.option("--seed <number>", "fix the random draws (default: chosen and reported)", parseWhole);
  command.option("--threads <count>", "threads to use (default: one for each core)", parseWhole);
  if (!queue) return command;
  return command
    .option("--queue <url>", "send the work to `epikin worker` processes through Redis, as in redis://host:6379")
    .option("--checkpoint <folder>", "save finished work there as it comes, and resume from it")
    .option("--shard <i/n>", "do only the i-th of n parts, into --checkpoint; a run without --shard gathers them")
    .hook("preAction", async () => {
      // A resumed run, and every shard, must draw the same random numbers as the run that made the folder.
      const { checkpoint, seed: given } = command.opts<RunOptions>();
      if (checkpoint === undefined) return;
      const saved = (await import("../node/running/checkpoint-folder.ts")).openFolder(checkpoint, given);
      if (seed) command.setOptionValue("seed", given ?? saved);
    });
}

/** Does long work on the threads or the queue that the options ask for, with progress on a terminal. */
export async function withRunControl<Result>(
  options: RunOptions,
  label: string,
  work: (control: RunControl) => Result | Promise<Result>,
): Promise<Result> {
  return (await import("./run-control.ts")).runControlled(options, label, work);
}
