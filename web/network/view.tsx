import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { NetworkResult } from "../../src/network/simulate-network.ts";
import type { Block } from "../../src/report/page.ts";
import { incidenceChart } from "../../src/report/views/network-charts.ts";
import { networkView } from "../../src/report/views/network.ts";
import { useTask } from "../compute/use-task.ts";
import type { Settings } from "../link/settings.ts";
import type { ViewProps } from "../link/use-settings.ts";
import { Blocks } from "../parts/blocks.tsx";
import { ChartFigure } from "../parts/chart.tsx";
import { Commands } from "../parts/command.tsx";
import { DropTarget, FileButton } from "../parts/files.tsx";
import { Intro } from "../parts/intro.tsx";
import { Fault, ProgressBar } from "../parts/messages.tsx";
import { NetworkControls } from "./controls.tsx";
import { networkCommand, optionsOf, sweepOf } from "./experiment.ts";
import { ClimbFigure, ExponentFacts } from "./exponents.tsx";
import { Player } from "./player.tsx";

const LEADS = {
  mixture:
    "Where contacts are local, new infections grow more slowly than the number infected. Add long edges, and γ climbs towards 1.",
  grid: "On a grid the epidemic moves as a front, so new infections grow more slowly than the number infected. Long edges start new fronts.",
  file: "The same epidemic on your own contacts. The file stays on this device.",
};

/** The command's own page, with its charts first. Without a sweep, the regressions' chart stands in that one's place. */
function blocksOf(result: NetworkResult): Block[] {
  const { blocks } = networkView(
    result.settings.longEdges !== undefined ? result : { ...result, meanRunFits: null },
  ).page();
  const leads = ({ type }: Block): boolean => type === "cautions" || type === "charts";
  return [...blocks.filter(leads), ...blocks.filter((block) => !leads(block))];
}

export function NetworkView({ settings, update }: ViewProps): JSX.Element {
  const { network } = settings;
  const change = (changes: Partial<Settings["network"]>): void => update("network", changes);
  const [file, setFile] = useState<File>();
  const opened = useTask("openGraph", file);
  useLayoutEffect(() => opened.done && change({ graph: "file" }), [opened.done]);
  const read = opened.done?.output;
  const options = useMemo(() => optionsOf(network, read), [JSON.stringify(network), read]);
  const sweepOptions = useMemo(() => sweepOf(network), [JSON.stringify(sweepOf(network))]);
  const recorded = useTask("recordRun", options);
  const fitted = useTask("fitExponents", options);
  const swept = useTask("sweepLongEdges", sweepOptions);
  const result = options && fitted.done?.output;
  const sweep = sweepOptions && swept.done;
  const details = useMemo(() => result && <Blocks blocks={blocksOf(result)} />, [result]);
  const regressions = useMemo(() => result && incidenceChart(result), [result]);
  const open = ([dropped]: File[]): void => setFile(dropped);
  const fault = (fitted.failure ?? recorded.failure ?? swept.failure)?.message;
  const working = fitted.busy ? fitted : swept;
  return (
    <DropTarget layout="workspace" busy={opened.busy || recorded.busy || fitted.busy || swept.busy} onFiles={open}>
      <Intro
        title={`Spread on ${(network.graph === "file" && opened.done?.input.name) || "a network"}`}
        lead={LEADS[network.graph]}
      />
      <div class="stage stack">
        <Fault onDismiss={() => setFile(undefined)}>{opened.failure?.message}</Fault>
        <Fault>
          {fault &&
            (fitted.failure && result ? `${fault} The results shown are for the last settings that worked.` : fault)}
        </Fault>
        {options ? (
          <div class="pair">
            <div class="card tall">
              {recorded.done && (!recorded.failure || fitted.failure || fitted.busy) && (
                <Player recording={recorded.done.output} visible={settings.view === "network"} />
              )}
            </div>
            <section class="card stack exponents">
              <h2>
                New infections = c · I<sup>γ</sup> · S<sup>κ</sup>
              </h2>
              {result && <ExponentFacts result={result} />}
              {sweep && <ClimbFigure sweep={sweep.output} result={result} />}
              {regressions && !sweepOptions && <ChartFigure chart={regressions} />}
              {working.busy && <ProgressBar label="Running" progress={working.progress} />}
            </section>
          </div>
        ) : (
          <div class="card welcome">
            <h2>Drop a graph file here</h2>
            <p>An edge list, timed contacts, Matrix Market, GML, GraphML, GEXF or DOT, plain or gzipped.</p>
            <FileButton primary onFiles={open}>
              Choose a graph
            </FileButton>
          </div>
        )}
      </div>
      <NetworkControls {...{ network, read, change }} onFiles={open} />
      {result && fitted.done && (
        <div class="rest">
          <section class="card stack">
            <h2>All runs</h2>
            {details}
          </section>
          <Commands
            lines={[fitted.done.input, sweep?.input ?? []]
              .flat()
              .map((each) => networkCommand(each, opened.done?.input.name))}
          />
        </div>
      )}
    </DropTarget>
  );
}
