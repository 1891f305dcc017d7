import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Block } from "../../src/report/page.ts";
import { SendFit } from "../explore/send-fit.tsx";
import type { ViewProps } from "../link/use-settings.ts";
import { leadTo } from "../parts/attention.ts";
import { Blocks } from "../parts/blocks.tsx";
import { useHeldBox } from "../parts/held-boxes.tsx";
import { Icon } from "../parts/icon.tsx";
import { useOrigin } from "../parts/origin.tsx";
import { saveFile } from "../parts/save.ts";
import { fileStem } from "../parts/saved-figure.ts";
import type { AnalysisReport } from "./analyze-cases.ts";

interface ReportProps {
  report: AnalysisReport;
  /** Those that it was made from. */
  files: File[];
  view: ViewProps;
}

/** A page's blocks, cut at each heading. */
function sectionsOf(blocks: Block[]): { title: string; blocks: Block[] }[] {
  const sections: { title: string; blocks: Block[] }[] = [];
  for (const block of blocks) {
    if (block.type === "heading") sections.push({ title: block.text, blocks: [] });
    else (sections.at(-1) ?? (sections[0] = { title: "Summary", blocks: [] })).blocks.push(block);
  }
  return sections;
}

/** At the user's own request, so whatever had the focus gives it up. */
export function goTo(heading: HTMLElement | null | undefined): void {
  heading?.focus({ preventScroll: true });
  heading?.scrollIntoView();
}

/** The command's report, with live charts. */
export function Report({ report, files, view }: ReportProps): JSX.Element {
  const { page, html, json, sendable } = report;
  const frame = useRef<HTMLDivElement>(null);
  const sections = useMemo(() => sectionsOf(page.blocks), [page]);
  const cards = useMemo(
    () =>
      sections.map(({ title, blocks }) => (
        <section class="card stack">
          <h2 tabIndex={-1}>{title}</h2>
          <Blocks blocks={blocks} />
        </section>
      )),
    [sections],
  );
  const headingAt = (place: number): HTMLElement | undefined => frame.current?.querySelectorAll("h2")[place];
  useLayoutEffect(() => leadTo(headingAt(0)), [report]);
  const isHeld = useHeldBox();
  const origin = useOrigin();
  const save = (ending: string, content: string, type: string): void => {
    if (!isHeld()) saveFile(`${fileStem(origin(), "analysis")}.${ending}`, content, type);
  };
  return (
    <div class="stack report" ref={frame}>
      <section class="card stack report-head">
        <div>
          <h2 tabIndex={-1}>{page.title}</h2>
          <p class="hint">{page.subtitle}</p>
        </div>
        <div class="buttons">
          <button type="button" class="primary" onClick={() => save("html", html, "text/html")}>
            <Icon name="download" />
            Download the report
          </button>
          <button type="button" onClick={() => save("json", json, "application/json")}>
            <Icon name="download" />
            JSON
          </button>
          <SendFit {...{ sendable, files, view }} />
        </div>
        <nav class="contents" aria-label="Parts of the report">
          {sections.map(({ title }, index) => (
            <button type="button" onClick={() => goTo(headingAt(index + 1))}>
              {title}
            </button>
          ))}
        </nav>
      </section>
      {cards}
    </div>
  );
}
