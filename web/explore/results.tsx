import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Commands } from "../parts/command.tsx";
import { useHeldBox } from "../parts/held-boxes.tsx";
import { Icon } from "../parts/icon.tsx";
import { Cautions } from "../parts/messages.tsx";
import { saveFile } from "../parts/save.ts";
import { Worded } from "../parts/worded.tsx";
import { BriefingCard } from "./briefing.tsx";
import { reportCharts } from "./comparison-chart.ts";
import type { Comparison } from "./comparison.ts";
import type { ControlProps } from "./control-props.ts";
import { Outcomes } from "./outcomes.tsx";
import { cautionsOf } from "./remarks.ts";
import { StackedChart } from "./stacked-chart.tsx";
import type { Terminal } from "./terminal.ts";

function Files({ files, isCurrent }: Pick<Terminal, "files"> & { isCurrent: boolean }): JSX.Element | null {
  const isHeldUp = useHeldBox();
  if (files.size === 0) return null;
  return (
    <div class="buttons" role="group" aria-label="Files that the commands read">
      <span class="hint">Files that the commands read:</span>
      {Array.from(files, ([name, text]) => (
        <button
          type="button"
          disabled={!isCurrent}
          onClick={async () => isHeldUp() || saveFile(name, await text(), "text/plain")}
        >
          <Icon name="download" />
          {name}
        </button>
      ))}
    </div>
  );
}

/** All that stands below the charts. */
export function Results(props: ControlProps & { comparison: Comparison; terminal: Terminal }): JSX.Element {
  const { work, comparison, terminal } = props;
  const { log } = props.explore;
  const further = useMemo(() => reportCharts(comparison, work.drawn, log).slice(1), [comparison, work.drawn, log]);
  const { cautions, notes } = cautionsOf(comparison);
  const hasBriefing = comparison.input.measures.length > 0 || work.briefs.some(({ fit }) => fit !== undefined);
  return (
    <>
      <Outcomes {...props} />
      <Cautions items={cautions} />
      {hasBriefing && comparison.curves.some(({ solved }) => solved) && (
        <BriefingCard {...{ work, comparison }} said={cautions} />
      )}
      {further.length > 0 && (
        <section class="card stack" aria-label="The other series">
          {further.map((chart) => (
            <StackedChart chart={chart} />
          ))}
        </section>
      )}
      {notes.length > 0 && (
        <details class="card fit-notes">
          <summary>What the fit assumes</summary>
          <ul>
            {notes.map((note) => (
              <li>
                <Worded text={note} />
              </li>
            ))}
          </ul>
        </details>
      )}
      {terminal.commands.length > 0 && <Commands lines={terminal.commands} />}
      <Files files={terminal.files} isCurrent={!work.isLate} />
    </>
  );
}
