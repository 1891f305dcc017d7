// The whole of `scenario`, with a fit's draws. It follows the curves in a worker of its own.
import { withFlags } from "../../src/cli/flag-wording.ts";
import { InputError } from "../../src/errors/input-error.ts";
import type { RunControl } from "../../src/numerics/jobs.ts";
import { pageToHtml } from "../../src/report/html.ts";
import type { Block } from "../../src/report/page.ts";
import { scenarioView } from "../../src/report/views/scenario.ts";
import { conclusionOf, outlookOf } from "../../src/report/views/scenario/conclusion.ts";
import type { ScenarioResult } from "../../src/study/scenario/result.ts";
import { scenario } from "../../src/study/scenario/scenario.ts";
import type { Brief } from "./briefs.ts";
import { openModel } from "./open-model.ts";
import { PLAN } from "./scenario-file.ts";

export interface Briefing {
  result?: ScenarioResult;
  conclusion?: string;
  /** With any measure: the plan in words and its table, and the page to download. */
  blocks?: Block[];
  html?: string;
  fault?: string;
}

export interface BriefsInput {
  briefs: Brief[];
  fits?: Record<string, string>;
}

async function run(brief: Brief, saved: string | undefined, control: RunControl): Promise<Briefing> {
  const { sources, file, options } = brief;
  try {
    const source = saved === undefined ? await Promise.all(sources.map(openModel)) : JSON.parse(saved);
    const result = await scenario(source, file, options, control);
    if (file.scenarios[PLAN].length === 0) return { result, conclusion: outlookOf(result) };
    const page = scenarioView(result).page();
    const blocks = page.blocks.filter(({ type }) => type === "facts" || type === "table");
    return { result, conclusion: conclusionOf(result), blocks, html: pageToHtml(withFlags(page)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { fault: error.text };
  }
}

export async function runBriefs({ briefs, fits = {} }: BriefsInput, control: RunControl): Promise<Briefing[]> {
  const briefings: Briefing[] = [];
  for (const [index, brief] of briefs.entries()) {
    // A fit's draws are run twice, for its outcomes and for its reports, and the bar must not go back.
    let most = 0;
    const onProgress = (done: number, total: number): void =>
      control.onProgress?.(index + (most = Math.max(most, done / total)), briefs.length);
    briefings.push(await run(brief, brief.fit === undefined ? undefined : fits[brief.fit], { onProgress }));
  }
  return briefings;
}
