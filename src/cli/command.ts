import type { Command } from "commander";

/** What each file in `commands/` exports: it adds its arguments, options, worked example and action. */
export interface CommandModule {
  define(command: Command): void;
}
