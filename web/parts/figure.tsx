import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { tableToCsv } from "../../src/report/csv.ts";
import type { Table } from "../../src/report/page.ts";
import { fileStem, saveFile, svgToPng } from "./save.ts";
import { DataTable } from "./table.tsx";

interface FigureProps {
  title: string;
  caption?: string;
  /** The numbers behind the picture, and the picture as a file. Each is made only when asked for. */
  table(): Table;
  svg(): string;
  children: ComponentChildren;
}

/** A picture with its title, the table behind it, and its downloads. */
export function Figure({ title, caption, table, svg, children }: FigureProps): JSX.Element {
  const [tabled, setTabled] = useState(false);
  const titleId = useId();
  const stem = fileStem(title);
  const savers = {
    CSV: () => saveFile(`${stem}.csv`, tableToCsv(table()), "text/csv"),
    SVG: () => saveFile(`${stem}.svg`, svg(), "image/svg+xml"),
    PNG: async () => saveFile(`${stem}.png`, await svgToPng(svg()), "image/png"),
  };
  return (
    <figure class="figure" data-chart={title} aria-labelledby={titleId}>
      <div class="figure-head">
        <p id={titleId}>{title}</p>
        <div class="figure-tools" role="group" aria-labelledby={titleId}>
          <button type="button" aria-pressed={tabled} onClick={() => setTabled(!tabled)}>
            Table
          </button>
          {Object.entries(savers).map(([format, save]) => (
            <button type="button" title={`Download as ${format}`} onClick={save}>
              {format}
            </button>
          ))}
        </div>
      </div>
      {children}
      {tabled && <DataTable table={{ ...table(), caption: undefined }} label={title} />}
      {caption && <figcaption>{caption}</figcaption>}
    </figure>
  );
}
