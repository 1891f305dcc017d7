import type { JSX } from "preact";
import type { ContactGraph } from "../../src/network/contact-graph.ts";
import type { Settings } from "../link/settings.ts";
import { Check, Group, plainChoices, Segments, Select, TextField } from "../parts/choice-fields.tsx";
import { FileButton } from "../parts/files.tsx";
import { NumberField, Slider } from "../parts/number-fields.tsx";
import { longEdgeCounts } from "./experiment.ts";

type Network = Settings["network"];
type Numeric = { [Name in keyof Network]-?: Network[Name] extends number | undefined ? Name : never }[keyof Network];

const GRAPHS = [
  ["grid", "Grid"],
  ["mixture", "Mixture"],
  ["file", "File"],
] as const;

interface ControlProps {
  network: Network;
  read?: ContactGraph;
  change(changes: Partial<Network>): void;
  onFiles(files: File[]): void;
}

export function NetworkControls({ network, read, change, onFiles }: ControlProps): JSX.Element {
  const bind = (name: Numeric): { value: number; onChange(value: number): void } => ({
    value: network[name] ?? 0,
    onChange: (value) => change({ [name]: value }),
  });
  const slider = (name: Numeric, label: string, min: number, max: number, step: number): JSX.Element => (
    <Slider key={name} label={label} range={{ min, max, step }} {...bind(name)} />
  );
  const mostLongEdges = Math.max(10, ...longEdgeCounts(network));
  const longEdges = (name: Numeric): JSX.Element =>
    slider(name, "Long edges", 0, mostLongEdges, mostLongEdges >= 500 ? 10 : 1);
  return (
    <div class="panel">
      <Group title="Graph">
        <Segments
          label="Kind of graph"
          value={network.graph}
          choices={GRAPHS}
          onChange={(graph) => change({ graph })}
        />
        {network.graph === "mixture" && [
          longEdges("longEdges"),
          slider("nearest", "Nearest neighbours", 1, 12, 1),
          slider("nodes", "Nodes", 500, 20_000, 500),
        ]}
        {network.graph === "grid" && (
          <>
            {longEdges("gridLongEdges")}
            {slider("side", "Side", 10, 200, 5)}
            {slider("reach", "Reach", 1, 6, 1)}
            <Select
              label="Neighbours"
              value={network.neighbours}
              choices={plainChoices(["axial", "diamond", "square"] as const)}
              onChange={(neighbours) => neighbours && change({ neighbours })}
            />
          </>
        )}
        {network.graph === "file" && read && (
          <>
            <FileButton onFiles={onFiles}>Open another graph</FileButton>
            {read.weights && (
              <Check
                label="Use the edge weights"
                checked={network.weighted}
                onChange={(weighted) => change({ weighted })}
              />
            )}
            {read.contacts && (
              <NumberField
                label="Replay"
                placeholder="off"
                hint="How much of the file's time each step covers."
                value={network.replay}
                onChange={(replay) => change({ replay })}
                onClear={() => change({ replay: undefined })}
              />
            )}
          </>
        )}
      </Group>
      <Group title="Chances in each step">
        {slider("transmission", "Transmission", 0, 1, 0.01)}
        {slider("recovery", "Recovery", 0, 0.5, 0.005)}
        {slider("waning", "Waning", 0, 0.1, 0.001)}
      </Group>
      <Group title="At the start">
        {slider("initialImmune", "Share immune", 0, 0.9, 0.01)}
        <TextField
          label="Immune nodes"
          value={network.immuneNodes}
          placeholder={network.graph === "file" ? "labels, with commas" : "such as 0, 1, 2"}
          onChange={(immuneNodes) => change({ immuneNodes })}
        />
        <Check
          label="Allow runs with no first case, as in the paper"
          checked={network.paperDraws}
          onChange={(paperDraws) => change({ paperDraws })}
        />
      </Group>
      <Group title="Experiment">
        <NumberField label="Steps" {...bind("steps")} />
        <NumberField label="Runs" {...bind("runs")} />
        <NumberField label="Seed" {...bind("seed")} />
      </Group>
    </div>
  );
}
