import type { JSX } from "preact";
import { Figure } from "../parts/figure.tsx";
import { DataTable } from "../parts/table.tsx";
import { useWidth } from "../parts/use-width.ts";
import type { Trial } from "./try-model.ts";

/** A diagram shrinks this far to fit. Then it is turned to run downwards, and failing that it scrolls. */
const LEAST_SCALE = 0.8;

export function FlowFigure({ diagrams, flows, division }: Trial): JSX.Element {
  const [frame, room] = useWidth();
  const diagram =
    diagrams.find(({ width }) => LEAST_SCALE * width <= room) ?? diagrams.toSorted((a, b) => a.width - b.width).at(0);
  return (
    <div ref={frame}>
      {diagram ? (
        <Figure
          title="Flows"
          caption={`A thick outline marks the infected compartments. ${division ?? ""}`}
          table={() => flows}
          svg={() => diagram.svg}
        >
          <div
            class="diagram scroll"
            role="group"
            aria-label="Flow diagram"
            tabIndex={0}
            style={{ "--least": `${LEAST_SCALE * diagram.width}px` }}
            dangerouslySetInnerHTML={{ __html: diagram.svg }}
          />
        </Figure>
      ) : (
        <div class="figure">
          <DataTable table={{ ...flows, caption: "The model is too large to draw." }} label="Flows" />
        </div>
      )}
    </div>
  );
}
