import { extname } from "node:path";
import { InputError } from "../errors/input-error.ts";
import { listWords } from "../errors/wording.ts";
import { checkWritable, writeFileAtomically, type FileContent } from "../node/atomic-file.ts";
import { inputAt } from "../node/input-files.ts";
import type { Chart } from "../report/chart.ts";
import { tableToCsv } from "../report/csv.ts";
import { resultToJson } from "../report/json.ts";
import type { Block, View } from "../report/page.ts";
import type { Format } from "./output.ts";
import { printNote } from "./terminal.ts";

/** What the files are made from. */
interface Contents {
  result: object;
  loadView: () => Promise<View>;
  csv?: () => Iterable<string>;
}

/** The format that a file's extension asks for. */
export function formatOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

/** Refuses an --out of an unknown format, in a place that cannot be written, or that would replace an input. */
export function checkOutputs(paths: readonly string[], formats: readonly Format[], inputs: readonly string[]): void {
  for (const path of paths) {
    if (!formats.some((format) => format === formatOf(path))) {
      const extensions = formats.map((format) => `.${format}`);
      throw new InputError(`--out ${path}: the extension picks the format. End it in ${listWords(extensions, "or")}.`);
    }
    checkWritable(path);
    const input = inputAt(path, inputs);
    if (input !== undefined) {
      const name = input === "-" ? "the file on standard input" : `the input ${input}`;
      throw new InputError(`--out ${path} would overwrite ${name}. Choose another name.`);
    }
  }
}

function flatten(blocks: Block[]): Block[] {
  return blocks.flatMap((block) => (block.type === "details" ? flatten(block.blocks) : block));
}

/** The charts in plain sight, or else the folded ones. */
function chartsOf(blocks: Block[]): Chart[] {
  const among = (some: Block[]): Chart[] => some.flatMap((block) => (block.type === "charts" ? block.charts : []));
  const unfolded = among(blocks);
  return unfolded.length > 0 ? unfolded : among(flatten(blocks));
}

async function render(path: string, { result, loadView, csv }: Contents): Promise<FileContent> {
  const format = formatOf(path);
  if (format === "json") return resultToJson(result);
  if (format === "csv" && csv) return csv();
  const view = await loadView();
  if (format === "html") return (await import("../report/html.ts")).pageToHtml(view.page());
  if (format === "csv") {
    const table = view.table?.() ?? flatten(view.page().blocks).find((block) => block.type === "table")?.table;
    if (!table) throw new InputError(`--out ${path}: this result has no table. Use .json or .html.`);
    return tableToCsv(table);
  }
  const charts = view.charts?.() ?? chartsOf(view.page().blocks);
  if (charts.length === 0) throw new InputError(`--out ${path}: this result has no chart. Use .csv, .json or .html.`);
  const svg = (await import("../report/svg/chart-svg.ts")).chartsToSvg(charts);
  return format === "svg" ? svg : (await import("../node/png.ts")).svgToPng(svg);
}

/** Renders every file before writing any, so that a refusal leaves none behind. */
export async function writeOutputs(paths: string[], source: Contents): Promise<void> {
  const contents = new Map<string, FileContent>();
  for (const path of paths) contents.set(path, await render(path, source));
  for (const [path, content] of contents) {
    await writeFileAtomically(path, content);
    printNote(`Wrote ${path}`);
  }
}
