import { Command, CommanderError } from "commander";
import { InputError } from "../errors/input-error.ts";
import { suggestName } from "../errors/nearest-name.ts";
import { culpritOf } from "../model/culprit.ts";
import { ShardFinished } from "../node/running/shard.ts";
import { resultToJson } from "../report/json.ts";
import { printable } from "../report/printable.ts";
import { version } from "../version.generated.ts";
import { commandSummaries } from "./command-table.ts";
import type { CommandModule } from "./command.ts";
import { withFlags } from "./flag-wording.ts";
import { printError, printText } from "./terminal.ts";

const OVERVIEW = `
Examples:
  epikin analyze cases.csv --population 500000
  epikin simulate sir --set R0=2.5 --out curve.png

"epikin <command> --help" gives a command's options and a worked example.`;

/** The program, with options and action defined only for the command that the words name. */
async function buildProgram(words: string[]): Promise<Command> {
  const program = new Command("epikin")
    .description("Epidemic models beyond textbook SIR.")
    .version(version, "-V, --version", "print the version")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: printText,
      outputError: (message) => printError(message.replace(/^error: /, "").trimEnd()),
    })
    .addHelpText("after", OVERVIEW);
  const name = words[0] === "help" ? words[1] : words[0];
  if (name === undefined || name === "help" || name.startsWith("-")) {
    for (const [other, summary] of Object.entries(commandSummaries)) program.command(other).description(summary);
    return program;
  }
  if (!Object.hasOwn(commandSummaries, name)) {
    const remedy = suggestName(name, Object.keys(commandSummaries));
    throw new InputError(`Unknown command "${name}". ${remedy} "epikin --help" lists the commands.`);
  }
  const summary = commandSummaries[name];
  const command = program
    .command(name)
    .description(`${summary[0].toUpperCase()}${summary.slice(1)}.`)
    .showHelpAfterError(`"epikin ${name} --help" gives the options and an example.`);
  const module: CommandModule = await import(`./commands/${name}.ts`);
  module.define(command);
  return program;
}

/** Reports what cut a command short, and gives the exit code: 2 for the user's input, and 1 for anything else. */
function reportEnding(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof ShardFinished) {
    printText(process.argv.includes("--json") ? resultToJson(error.report) : `${printable(withFlags(error.text))}\n`);
    return 0;
  }
  if (error instanceof InputError) {
    printError(error.text);
    return 2;
  }
  const { message = String(error), stack } = error instanceof Error ? error : {};
  printError(process.env.EPIKIN_DEBUG ? (stack ?? message) : `${message}\nSet EPIKIN_DEBUG=1 to see where it arose.`);
  return 1;
}

const words = process.argv.length > 2 ? process.argv.slice(2) : ["--help"];
buildProgram(words)
  .then((program) => program.parseAsync(words, { from: "user" }))
  .catch(async (error) => {
    throw culpritOf(error) ? await (await import("./model-options.ts")).placeInModelFile(error) : error;
  })
  .catch((error) => (process.exitCode = reportEnding(error)));
