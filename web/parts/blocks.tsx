import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { formatCell } from "../../src/report/cell.ts";
import type { Block, Cell } from "../../src/report/page.ts";
import { ChartFigure } from "./chart.tsx";
import { inFormWords } from "./field-labels.ts";
import { Cautions } from "./messages.tsx";
import { DataTable } from "./table.tsx";
import { Worded } from "./worded.tsx";

const LONGEST_FIGURE = 18;
/** These word their own references to options, with the controls. */
const PROSE = new Set<Block["type"]>(["paragraph", "list", "cautions", "details"]);

/** Short values are set large, with anything in brackets beneath. Longer ones make a list of terms. */
export function Facts({ items }: { items: [string, Cell][] }): JSX.Element {
  const facts = items.map(([label, value]) => [label, ...formatCell(value).split(/(?= \()/)]);
  return (
    <dl class={facts.every(([, figure]) => figure.length <= LONGEST_FIGURE) ? "figures" : "facts"}>
      {facts.map(([label, figure, ...aside]) => (
        <div>
          <dt>{label}</dt>
          <dd>
            {figure}
            {aside.length > 0 && <span>{aside.join("")}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Folded({ summary, blocks }: { summary: string; blocks: Block[] }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <details class="folded" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{inFormWords(summary)}</summary>
      {open && <Blocks blocks={blocks} />}
    </details>
  );
}

function BlockContent({ block }: { block: Block }): JSX.Element | null {
  if (("items" in block && block.items.length === 0) || ("charts" in block && block.charts.length === 0)) return null;
  switch (block.type) {
    case "heading":
      return <h3>{block.text}</h3>;
    case "paragraph":
      return (
        <p class={block.lead ? "lead" : undefined}>
          <Worded text={block.text} />
        </p>
      );
    case "list":
      return (
        <ul>
          {block.items.map((item) => (
            <li>
              <Worded text={item} />
            </li>
          ))}
        </ul>
      );
    case "cautions":
      return <Cautions items={block.items} />;
    case "facts":
      return <Facts items={block.items} />;
    case "table":
      return <DataTable table={block.table} />;
    case "charts":
      return (
        <>
          {block.beside && <DataTable table={block.beside} />}
          <div class={block.beside ? "charts stacked" : block.small ? "charts small" : "charts"}>
            {block.charts.map((chart) => (
              <ChartFigure chart={chart} />
            ))}
          </div>
        </>
      );
    case "code":
      return <pre>{block.text.trimEnd()}</pre>;
    case "details":
      return <Folded summary={block.summary} blocks={block.blocks} />;
  }
}

/** The blocks of one of the library's pages, with live charts. */
export function Blocks({ blocks }: { blocks: Block[] }): JSX.Element {
  const worded = useMemo(() => blocks.map((block) => (PROSE.has(block.type) ? block : inFormWords(block))), [blocks]);
  return (
    <div class="blocks">
      {worded.map((block) => (
        <BlockContent block={block} />
      ))}
    </div>
  );
}
