import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { tableToCsv } from "../../src/report/csv.ts";
import type { Table } from "../../src/report/page.ts";
import { Fault } from "./messages.tsx";
import { useOrigin } from "./origin.tsx";
import { saveFile, svgToPng } from "./save.ts";
import { fileStem, withOrigin } from "./saved-figure.ts";
import { DataTable } from "./table.tsx";

interface FigureProps {
  title: string;
  caption?: string;
  /** The numbers behind the picture, and the picture as a file. Each is made only when asked for. */
  table(): Table;
  svg(): string;
  children: ComponentChildren;
}

/** A picture with its title, the table behind it, and its downloads, which take their origin from `MadeFrom`. */
export function Figure({ title, caption, table, svg, children }: FigureProps): JSX.Element {
  const [tabled, setTabled] = useState(false);
  const titleId = useId();
  const [fault, setFault] = useState<string>();
  const origin = useOrigin();
  const nameOf = (ending: string): string => `${fileStem(origin(), title)}.${ending}`;
  const picture = (): string => withOrigin(svg(), title, origin());
  const savePng = async (): Promise<void> => {
    setFault(undefined);
    try {
      saveFile(nameOf("png"), await svgToPng(picture()), "image/png");
    } catch {
      setFault("This browser could not make a PNG of the picture. Save it as SVG instead.");
    }
  };
  const savers = {
    CSV: () => saveFile(nameOf("csv"), tableToCsv(table()), "text/csv"),
    SVG: () => saveFile(nameOf("svg"), picture(), "image/svg+xml"),
    PNG: savePng,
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
      <Fault onDismiss={() => setFault(undefined)}>{fault}</Fault>
      {children}
      {tabled && <DataTable table={{ ...table(), caption: undefined }} label={title} />}
      {caption && <figcaption>{caption}</figcaption>}
    </figure>
  );
}
