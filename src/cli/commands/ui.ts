import type { Command } from "commander";
import { openBrowser } from "../../node/open-browser.ts";
import { serveWorkbench, USUAL_PORT } from "../../node/workbench-server.ts";
import { addExample, parseWhole } from "../options.ts";
import { emit } from "../output.ts";
import { printNote, printWarning } from "../terminal.ts";

export function define(command: Command): void {
  command
    .option("--port <number>", `the port on this machine, or 0 for any free one (default: ${USUAL_PORT})`, parseWhole)
    .option("--no-open", "print the address without opening a browser")
    .option("--json", "print the address as one JSON object");
  addExample(command, "epikin ui", "# On a machine without a desktop", "epikin ui --port 8000 --no-open");
  command.action(async ({ port, open, json }: { port?: number; open: boolean; json?: boolean }) => {
    const { url, warnings, close } = await serveWorkbench({ port });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
    const result = { url, warnings };
    await emit(result, () => ({ page: () => ({ title: `The workbench is at ${url}`, blocks: [] }) }), {
      json,
    });
    printNote("Files that you open there stay in the browser. Press Ctrl-C to stop.");
    if (open) openBrowser(url, () => printWarning("No browser could be opened. Open the address yourself."));
  });
}
