import type { Command } from "commander";

/** Adds --time-unit, for commands that take or give a length of time. */
export function addTimeUnitOption(command: Command): Command {
  return command.option("--time-unit <day|week>", "what plain-numbered times count (default: by the heading, or days)");
}
