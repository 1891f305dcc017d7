import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { formatNumber } from "../../src/errors/wording.ts";
import type { NetworkOptions } from "../../src/network/options.ts";
import type { Chart, Mark } from "../../src/report/chart.ts";
import type { Table } from "../../src/report/page.ts";
import { snapshotCharts, statesOf } from "../../src/report/views/network-charts.ts";
import { ChartFigure } from "../parts/chart.tsx";
import { Icon } from "../parts/icon.tsx";
import { Track } from "../parts/number-fields.tsx";
import { MadeFrom, type Origin } from "../parts/origin.tsx";
import type { Recording } from "./record-run.ts";

const STEP_MS = 140;
const DENSE = 1500;

/** Lines between the middles of a grid's cells, whose rows count down from the top. */
function longEdgeMark({ columns, edges }: { columns: number; edges: number[] }): Mark {
  const along = (place: (node: number) => number): (number | null)[] =>
    edges.flatMap((node, end) => (end % 2 ? [place(node), null] : place(node)));
  const [x, y] = [along((node) => (node % columns) + 0.5), along((node) => columns - Math.floor(node / columns) - 0.5)];
  return { type: "line", color: "ink", thin: true, x, y };
}

/** The library's snapshot, with smaller points and fainter edges where they would otherwise hide each other. */
function pictureOf({ frames, counts, shape, caption }: Recording, step: number): Chart {
  const frame = { step, states: Array.from(frames[step]) };
  const form =
    "columns" in shape ? ({ form: "cells", merged: false, ...shape } as const) : ({ form: "nodes", ...shape } as const);
  const [chart] = snapshotCharts({ ...form, frames: [frame], startsImmune: counts.R[0] > 0 });
  const thin = (mark: Mark): Mark => {
    if (mark.type === "points" && frame.states.length > DENSE)
      return { ...mark, radius: 1.3, opacity: mark.color === 0 ? 0.4 : 0.9 };
    return mark.type === "line" ? { ...mark, opacity: Math.min(0.5, 8 / Math.sqrt(mark.x.length + 1)) } : mark;
  };
  return {
    ...chart,
    title: "The first run",
    caption,
    marks: [...chart.marks, ...("columns" in shape && shape.edges.length > 0 ? [longEdgeMark(shape)] : [])].map(thin),
  };
}

function nodeTable({ frames, counts, shape }: Recording, step: number, graph: NetworkOptions["graph"]): Table {
  const states = statesOf(counts.R[0] > 0);
  const placeOf = (node: number): number[] =>
    "columns" in shape ? [node % shape.columns, Math.floor(node / shape.columns)] : [shape.x[node], shape.y[node]];
  const nameOf = (node: number): string => String(typeof graph === "object" ? graph.labels[node] : node);
  return {
    columns: ["node", "x", "y", `state at step ${step}`],
    rows: Array.from(frames[step], (state, node) => [nameOf(node), ...placeOf(node), states[state].name]),
  };
}

interface PlayerProps {
  recording: Recording;
  /** The graph that was recorded. */
  graph: NetworkOptions["graph"];
  origin(): Origin;
  visible: boolean;
}

/** Plays each new recording from its start. Once the reader has paused, it stays at their step, for comparison. */
export function Player({ recording, graph, origin, visible }: PlayerProps): JSX.Element {
  const last = recording.frames.length - 1;
  const [paused, setPaused] = useState(() => matchMedia("(prefers-reduced-motion: reduce)").matches);
  const [wanted, setStep] = useState(paused ? Math.round(last / 2) : 0);
  const step = Math.min(wanted, last);
  const playing = !paused && step < last;
  useLayoutEffect(() => {
    if (!paused) setStep(0);
  }, [recording]);
  useLayoutEffect(() => {
    const timer = playing && visible ? setTimeout(() => setStep(step + 1), STEP_MS) : undefined;
    return () => clearTimeout(timer);
  }, [playing, visible, step]);
  const toggle = (): void => {
    setPaused(playing);
    if (step === last) setStep(0);
  };
  const seek = (to: number): void => {
    setPaused(true);
    setStep(to);
  };
  const chart = useMemo(() => pictureOf(recording, step), [recording, step]);
  const originAtStep = (): Origin => {
    const { subject, facts, commands } = origin();
    return { subject: [...subject, `step ${step}`], facts: { Step: String(step), ...facts }, commands };
  };
  return (
    <MadeFrom origin={originAtStep}>
      <ChartFigure chart={chart} table={() => nodeTable(recording, step, graph)}>
        <div class="player">
          <button type="button" class="primary" aria-label={playing ? "Pause" : "Play"} onClick={toggle}>
            <Icon name={playing ? "pause" : "play"} />
          </button>
          <Track label="Step shown" value={step} range={{ min: 0, max: last, step: 1 }} onChange={seek} />
          <p>
            Step {step}: <b>{formatNumber(recording.counts.I[step])}</b> infected
          </p>
        </div>
      </ChartFigure>
    </MadeFrom>
  );
}
