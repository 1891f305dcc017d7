import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { formatNumber } from "../../src/errors/wording.ts";
import type { Chart, Mark } from "../../src/report/chart.ts";
import type { Table } from "../../src/report/page.ts";
import { snapshotCharts, statesOf } from "../../src/report/views/network-charts.ts";
import { ChartFigure } from "../parts/chart.tsx";
import { Icon } from "../parts/icon.tsx";
import { Track } from "../parts/number-fields.tsx";
import type { Recording } from "./record-run.ts";

const STEP_MS = 140;
const DENSE = 1500;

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
    marks: chart.marks.map(thin),
  };
}

function nodeTable({ frames, counts, shape }: Recording, step: number): Table {
  const states = statesOf(counts.R[0] > 0);
  const placeOf = (node: number): number[] =>
    "columns" in shape ? [node % shape.columns, Math.floor(node / shape.columns)] : [shape.x[node], shape.y[node]];
  return {
    columns: ["x", "y", `state at step ${step}`],
    rows: Array.from(frames[step], (state, node) => [...placeOf(node), states[state].name]),
  };
}

/** Plays each new recording from its start. Once the reader has paused, it stays at their step, for comparison. */
export function Player({ recording, visible }: { recording: Recording; visible: boolean }): JSX.Element {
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
  return (
    <ChartFigure chart={chart} table={() => nodeTable(recording, step)}>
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
  );
}
