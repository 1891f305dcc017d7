import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Block } from "../../src/report/page.ts";
import type { Settings } from "../link/settings.ts";
import { MOST_CURVES } from "../explore/settings.ts";
import { Blocks } from "../parts/blocks.tsx";
import { Picker } from "../parts/choice-fields.tsx";
import { Icon } from "../parts/icon.tsx";
import { saveFile } from "../parts/save.ts";
import type { AnalysisReport } from "./analyze-cases.ts";

const ALL_SUPPORTED = "supported";

interface ReportProps {
  report: AnalysisReport;
  onSend(curves: Settings["explore"]["curves"]): void;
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

/** The command's report, with live charts. */
export function Report({ report, onSend }: ReportProps): JSX.Element {
  const { page, html, json, fits } = report;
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
  const goTo = (place: number): void => {
    const heading = frame.current?.querySelectorAll("h2")[place];
    heading?.focus({ preventScroll: true });
    heading?.scrollIntoView();
  };
  useEffect(() => goTo(0), [report]);
  const supported = fits.filter((fit) => fit.supported).slice(0, MOST_CURVES);
  const send = (choice: string): void =>
    onSend(
      (choice === ALL_SUPPORTED ? supported : fits.filter(({ curve }) => curve.model === choice)).map(
        ({ curve }) => curve,
      ),
    );
  const choices = fits.map(({ curve: { model }, supported }): [string, string] => [
    model,
    supported ? model : `${model} (not supported)`,
  ]);
  if (supported.length > 1) choices.unshift([ALL_SUPPORTED, `${supported.length} supported fits`]);
  return (
    <div class="stack report" ref={frame}>
      <section class="card stack report-head">
        <div>
          <h2 tabIndex={-1}>{page.title}</h2>
          <p class="hint">{page.subtitle}</p>
        </div>
        <div class="buttons">
          <button type="button" class="primary" onClick={() => saveFile("report.html", html, "text/html")}>
            <Icon name="download" />
            Download the report
          </button>
          <button type="button" onClick={() => saveFile("analysis.json", json, "application/json")}>
            <Icon name="download" />
            JSON
          </button>
          {choices.length > 0 && (
            <Picker label="Fit to send" action="Send to Explore" choices={choices} onChange={send} />
          )}
        </div>
        <nav class="contents" aria-label="Parts of the report">
          {sections.map(({ title }, index) => (
            <button type="button" onClick={() => goTo(index + 1)}>
              {title}
            </button>
          ))}
        </nav>
      </section>
      {cards}
    </div>
  );
}
