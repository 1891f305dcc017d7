import type { JSX } from "preact";
import type { ContactGraph } from "../../src/network/contact-graph.ts";
import type { GraphStructure } from "../../src/network/structure.ts";
import { Check, Group, plainChoices, Segments, Select, TextField } from "../parts/choice-fields.tsx";
import { fieldLabels as labels } from "../parts/field-labels.ts";
import { FileButton } from "../parts/files.tsx";
import { DATE_ORDERS, DECIMALS } from "../parts/format-choices.ts";
import { NumberField, Slider } from "../parts/number-fields.tsx";
import { longEdgeCounts } from "./experiment.ts";
import { firstRandomGraph, type GraphReading, type Network } from "./settings.ts";
import { MOST_NODES } from "./size.ts";
import type { GraphFile } from "./use-graph-file.ts";

const GRAPHS = [
  ["grid", "Grid"],
  ["mixture", "Mixture"],
  ["erdos-renyi", "Random"],
  ["file", "File"],
] as const;
const HEADERS = [
  ["true", "yes"],
  ["false", "no"],
] as const;
const NODES = { range: { min: 500, max: 20_000, step: 500 }, limits: { min: 2, max: MOST_NODES, whole: true } };

export interface ControlProps {
  network: Network;
  change(changes: Partial<Network>): void;
}

function LongEdges({ nodes, ...box }: { nodes: number; value: number; onChange(value: number): void }): JSX.Element {
  const max = Math.max(10, ...longEdgeCounts(nodes));
  const range = { min: 0, max, step: max >= 500 ? 10 : 1 };
  return <Slider label={labels.longEdges} count range={range} limits={{ min: 0, max: 1e6, whole: true }} {...box} />;
}

function MixtureControls({ network: { nodes, nearest, longEdges }, change }: ControlProps): JSX.Element {
  return (
    <>
      <LongEdges nodes={nodes} value={longEdges} onChange={(next) => change({ longEdges: next })} />
      <Slider
        label={labels.nearest}
        range={{ min: 1, max: 12, step: 1 }}
        limits={{ min: 1, max: 100, whole: true }}
        value={nearest}
        onChange={(next) => change({ nearest: next })}
      />
      <Slider label={labels.nodes} count {...NODES} value={nodes} onChange={(next) => change({ nodes: next })} />
    </>
  );
}

function GridControls({ network: { side, reach, neighbours, gridLongEdges }, change }: ControlProps): JSX.Element {
  return (
    <>
      <LongEdges nodes={side * side} value={gridLongEdges ?? 0} onChange={(next) => change({ gridLongEdges: next })} />
      <Slider
        label={labels.side}
        range={{ min: 10, max: 200, step: 5 }}
        limits={{ min: 2, max: Math.sqrt(MOST_NODES), whole: true }}
        value={side}
        onChange={(next) => change({ side: next })}
      />
      <Slider
        label={labels.reach}
        range={{ min: 1, max: 6, step: 1 }}
        limits={{ min: 1, max: 100, whole: true }}
        value={reach}
        onChange={(next) => change({ reach: next })}
      />
      <Select
        label={labels.neighbours}
        value={neighbours}
        choices={plainChoices(["axial", "diamond", "square"] as const)}
        onChange={(next) => next && change({ neighbours: next })}
      />
    </>
  );
}

function RandomControls({ network: { random = firstRandomGraph }, change }: ControlProps): JSX.Element {
  return (
    <>
      <Slider
        label={labels.degree}
        range={{ min: 1, max: 20, step: 0.5 }}
        limits={{ above: 0, max: 1000 }}
        value={random.degree}
        onChange={(degree) => change({ random: { ...random, degree } })}
      />
      <Slider
        label={labels.nodes}
        count
        {...NODES}
        value={random.nodes}
        onChange={(nodes) => change({ random: { ...random, nodes } })}
      />
    </>
  );
}

/** Weights and times, for a graph that has them. */
function UseControls({ network, change, graph }: ControlProps & { graph: ContactGraph }): JSX.Element {
  return (
    <>
      {graph.weights && (
        <Check label={labels.weighted} checked={network.weighted} onChange={(weighted) => change({ weighted })} />
      )}
      {graph.contacts && (
        <NumberField
          label={labels.replay}
          placeholder="off"
          hint="How much of the file's time each step covers."
          limits={{ above: 0 }}
          value={network.replay}
          onChange={(replay) => change({ replay })}
          onClear={() => change({ replay: undefined })}
        />
      )}
    </>
  );
}

function ReadingControls({ network: { reading = {} }, change }: ControlProps): JSX.Element {
  const choose = (choices: GraphReading): void => change({ reading: { ...reading, ...choices } });
  const { header } = reading;
  return (
    <details>
      <summary>How the file is read</summary>
      <TextField
        label={labels.columnRoles}
        placeholder="such as time, source, target"
        value={reading.columnRoles}
        takes={Array.isArray}
        onChange={(columnRoles) => choose({ columnRoles })}
      />
      <div class="two">
        <Select
          label={labels.header}
          unset="automatic"
          choices={HEADERS}
          value={header === undefined ? undefined : `${header}`}
          onChange={(next) => choose({ header: next && next === "true" })}
        />
        <TextField
          label={labels.sheet}
          placeholder="automatic"
          value={reading.sheet}
          onChange={(sheet) => choose({ sheet })}
        />
        <Select
          label={labels.decimal}
          unset="automatic"
          choices={DECIMALS}
          value={reading.decimal}
          onChange={(decimal) => choose({ decimal })}
        />
        <Select
          label={labels.dateOrder}
          unset="automatic"
          choices={DATE_ORDERS}
          value={reading.dateOrder}
          onChange={(dateOrder) => choose({ dateOrder })}
        />
        <TextField
          label={labels.encoding}
          placeholder="automatic"
          value={reading.encoding}
          onChange={(encoding) => choose({ encoding })}
        />
      </div>
    </details>
  );
}

/** `shown` is the graph whose results are on the page. A random graph starts as its equal, to compare it with. */
export function GraphControls(props: ControlProps & { file: GraphFile; shown?: GraphStructure }): JSX.Element {
  const { file, shown, ...form } = props;
  const { graph } = form.network;
  const random = shown && { nodes: shown.nodes, degree: Number(shown.degree.mean.toPrecision(3)) };
  const choose = (kind: Network["graph"]): void =>
    form.change({ graph: kind, ...(kind === "erdos-renyi" && random && { random }) });
  return (
    <Group title="Graph">
      <Segments label={labels.graph} value={graph} choices={GRAPHS} onChange={choose} />
      {graph === "mixture" && <MixtureControls {...form} />}
      {graph === "grid" && <GridControls {...form} />}
      {graph === "erdos-renyi" && <RandomControls {...form} />}
      {file.held && <FileButton onFiles={file.open}>Open another graph</FileButton>}
      {file.opened && <UseControls {...form} graph={file.opened.graph} />}
      {file.held && <ReadingControls {...form} />}
    </Group>
  );
}
