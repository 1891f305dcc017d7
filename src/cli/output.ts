import type { Command } from "commander";
import { listWords } from "../errors/wording.ts";
import { resultToJson } from "../report/json.ts";
import type { Page, View } from "../report/page.ts";
import { pageToText } from "../report/text.ts";
import { wordedView } from "../report/worded-view.ts";
import { asFlag, withFlags } from "./flag-wording.ts";
import { collect } from "./options.ts";
import { printText, printWarning, showsColor } from "./terminal.ts";

export interface OutputOptions {
  json?: boolean;
  out?: string[];
}

interface EmitOptions {
  /** Files that must not be replaced, beyond those named on the command line. */
  inputs?: readonly (string | undefined)[];
  /** The text of a table too large for memory, piece by piece, in place of the view's. */
  csv?: () => Iterable<string>;
}

export type Format = "csv" | "json" | "svg" | "png" | "html";

const FORMATS: readonly Format[] = ["csv", "json", "svg", "png", "html"];
const WIDEST_TEXT = 120;

/** Every word of the command line that might name an input file. */
function possibleInputs(command: Command): string[] {
  const values = Object.entries(command.opts()).flatMap(([name, value]) => (name === "out" ? [] : value));
  return [...command.args, ...values].filter((value) => typeof value === "string");
}

/** Adds --json and --out. The files are checked before the action starts, so that no long run ends in a refusal. */
export function addOutputOptions(
  command: Command,
  { formats = FORMATS, defaultOut }: { formats?: readonly Format[]; defaultOut?: string } = {},
): Command {
  const extensions = formats.map((format) => `.${format}`);
  const fallback = defaultOut ? ` (default: ${defaultOut})` : "";
  return command
    .option("--json", "print one JSON object instead of the summary")
    .option("--out <file>", `write ${listWords(extensions, "or")}; repeats${fallback}`, collect)
    .hook("preAction", async () => {
      if (defaultOut && !command.getOptionValue("out")) command.setOptionValue("out", [defaultOut]);
      const { out } = command.opts<OutputOptions>();
      if (out) (await import("./output-files.ts")).checkOutputs(out, formats, possibleInputs(command));
    });
}

/** Warnings have gone to stderr already, so the summary does not repeat them. */
function withoutWarnings(page: Page, warnings: readonly string[]): Page {
  const blocks = page.blocks.map((block) =>
    block.type === "cautions" ? { ...block, items: block.items.filter((item) => !warnings.includes(item)) } : block,
  );
  return { ...page, blocks };
}

/**
 * Shows and saves a result as the options ask. The view is loaded only if something other than JSON is wanted.
 */
export async function emit(
  unworded: object & { warnings?: readonly string[] },
  loadView: () => View | Promise<View>,
  { json, out }: OutputOptions,
  { inputs = [], csv }: EmitOptions = {},
): Promise<void> {
  const result = withFlags(unworded);
  let loaded: View | undefined;
  const view = async (): Promise<View> => (loaded ??= wordedView(await loadView(), asFlag));
  const { warnings = [] } = result;
  // Files come first, since a closed pipe ends the process.
  if (out) {
    const files = await import("./output-files.ts");
    const named = inputs.filter((input) => input !== undefined);
    files.checkOutputs(out, FORMATS, named);
    await files.writeOutputs(out, { result, loadView: view, csv });
  }
  const said = new Set<string>();
  if (json) printText(resultToJson(result));
  else {
    const shown = await view();
    const width = process.stdout.isTTY ? Math.min(process.stdout.columns || WIDEST_TEXT, WIDEST_TEXT) : Infinity;
    const page = withoutWarnings(shown.summary?.() ?? shown.page(), warnings);
    for (const block of page.blocks) if (block.type === "paragraph") said.add(block.text);
    printText(pageToText(page, { width, color: showsColor(process.stdout) }));
  }
  for (const warning of new Set(warnings)) if (!said.has(warning)) printWarning(warning);
}
