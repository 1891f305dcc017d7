import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { formatNumber } from "../../src/errors/wording.ts";
import type { NetworkResult } from "../../src/network/simulate-network.ts";
import type { Block } from "../../src/report/page.ts";
import { networkView } from "../../src/report/views/network.ts";
import { isSame } from "../link/same.ts";
import type { ViewProps } from "../link/use-settings.ts";
import { Blocks } from "../parts/blocks.tsx";
import { Commands } from "../parts/command.tsx";
import { ChangedFile, DropTarget, FileButton } from "../parts/files.tsx";
import { Intro } from "../parts/intro.tsx";
import { Fault, Outdated, ProgressBar } from "../parts/messages.tsx";
import { MadeFrom } from "../parts/origin.tsx";
import { EpidemicControls } from "./controls.tsx";
import { experimentOf, type Experiment } from "./experiment.ts";
import { Exponents } from "./exponents.tsx";
import { GraphControls } from "./graph-controls.tsx";
import { networkOrigin } from "./origin.ts";
import { Player } from "./player.tsx";
import type { Network } from "./settings.ts";
import { useGraphFile, type GraphFile } from "./use-graph-file.ts";
import { useResults, type Results } from "./use-results.ts";
import "../styles/network.css";

const GRAPHS: Record<Network["graph"], { name: string; lead: string }> = {
  mixture: {
    name: "a mixture graph",
    lead: "Where contacts are local, new infections grow more slowly than the number infected. Add long edges, and γ climbs towards 1.",
  },
  grid: {
    name: "a grid",
    lead: "On a grid the epidemic moves as a front, so new infections grow more slowly than the number infected. Long edges start new fronts.",
  },
  "erdos-renyi": {
    name: "a random graph",
    lead: "Any two nodes may be joined, so nothing is local (Erdős-Rényi). It starts with the size and degree of the last graph, to compare with it.",
  },
  file: { name: "your own graph", lead: "The same epidemic on your own contacts. The file stays on this device." },
};

/** The command's own page, with its charts first. Without a sweep, the regressions' chart stands in that one's place. */
function blocksOf(result: NetworkResult): Block[] {
  const { blocks } = networkView(
    result.settings.longEdges !== undefined ? result : { ...result, meanRunFits: null },
  ).page();
  const leads = ({ type }: Block): boolean => type === "cautions" || type === "charts";
  return [...blocks.filter(leads), ...blocks.filter((block) => !leads(block))];
}

function Welcome({ awaited, onFiles }: { awaited?: string; onFiles(files: File[]): void }): JSX.Element {
  return (
    <div class="card welcome">
      <h2>{awaited ? `Open ${awaited}` : "Drop a graph file here"}</h2>
      <p>
        {awaited
          ? "These settings were made for that file. A link holds its name, and never its contents."
          : "An edge list, timed contacts, Matrix Market, GML, GraphML, GEXF or DOT, plain or gzipped."}
      </p>
      <FileButton primary onFiles={onFiles}>
        Choose a graph
      </FileButton>
    </div>
  );
}

function whyOutdated({ subject, kept }: Results, file: GraphFile, name: string, isOther: boolean): string | false {
  if (!subject) return false;
  if (kept && isOther) return `These are the earlier results, for ${name}.`;
  if (file.changed) return `These results are for ${name} as it was when it was opened.`;
  if (file.refusal) return `These are the earlier results, for ${name} as it was last read.`;
  return kept && "These results are for the last settings that worked.";
}

export function NetworkView({ settings, update }: ViewProps): JSX.Element {
  const { network } = settings;
  const change = (changes: Partial<Network>): void => update("network", changes);
  const file = useGraphFile(network, change);
  const experiment = useMemo(() => experimentOf(network, file.opened), [JSON.stringify(network), file.opened]);
  const results = useResults(experiment, file.held && !file.opened && !file.busy);
  const { subject, recorded, fitted, swept, pending } = results;
  const settingsOf = useRef(new WeakMap<Experiment, Network>()).current;
  if (experiment) settingsOf.set(experiment, network);
  const shown = (subject && settingsOf.get(subject)) ?? network;
  const name = subject?.source?.name ?? GRAPHS[shown.graph].name;
  const isOther = shown.graph !== network.graph || (shown.graph === "file" && shown.file !== network.file);
  const why = whyOutdated(results, file, name, isOther);
  // A file that was saved again has taken the place of the one that these results are for.
  const isReplaced = file.changed ?? (file.refusal && isSame(shown.reading, network.reading));
  const canReturn = isOther || (!isReplaced && !isSame(shown, network));
  const back = (): void =>
    change({ ...Object.fromEntries(Object.keys(network).map((key) => [key, undefined])), ...shown });
  const details = useMemo(() => fitted && <Blocks blocks={blocksOf(fitted.output)} />, [fitted]);
  const gamma = fitted?.output.exponents?.gamma.mean;
  const busy = file.busy || Object.values(pending).includes(true);
  return (
    <DropTarget layout="workspace network" busy={busy} onFiles={file.open}>
      <Intro title={`Spread on ${name}`} lead={GRAPHS[shown.graph].lead} />
      <div class="news">
        <ChangedFile name={file.changed} onFiles={file.open} />
        <Fault>{file.refusal ?? results.fault}</Fault>
        {why && (
          <p class="notice stale" role="status">
            {why}{" "}
            {canReturn && (
              <button type="button" class="inline" onClick={back}>
                Return to them
              </button>
            )}
          </p>
        )}
        {file.busy && <ProgressBar label={`Reading ${network.file}`} />}
        {network.graph === "file" && !file.held && <Welcome awaited={network.file} onFiles={file.open} />}
      </div>
      <div class="watch">
        {subject && (
          <div class="card tall picture" data-outdated={why || undefined} data-pending={pending.recorded || undefined}>
            {recorded && (
              <>
                <Player
                  origin={() => networkOrigin(recorded.input, recorded.output.settings)}
                  recording={recorded.output}
                  graph={recorded.input.options.graph}
                  visible={settings.view === "network"}
                />
                {gamma !== undefined && (
                  <p class="gist" data-pending={pending.fitted || undefined}>
                    γ = <b>{formatNumber(gamma)}</b>
                  </p>
                )}
              </>
            )}
          </div>
        )}
        <div class="panel">
          <GraphControls {...{ network, change, file }} shown={fitted?.output} />
          <EpidemicControls {...{ network, change }} replaying={experiment?.options.replay !== undefined} />
        </div>
      </div>
      {subject && <Exponents {...results} outdated={why !== false} />}
      {fitted && (
        <div class="rest" data-pending={pending.fitted || undefined}>
          <Outdated why={why}>
            <section class="card stack">
              <h2>All runs</h2>
              <MadeFrom origin={() => networkOrigin(fitted.input, fitted.output.settings)}>{details}</MadeFrom>
            </section>
            <Commands lines={[...networkOrigin(fitted.input, fitted.output.settings, swept?.input).commands]} />
          </Outdated>
        </div>
      )}
    </DropTarget>
  );
}
