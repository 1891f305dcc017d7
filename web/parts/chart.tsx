import type { ComponentChildren, JSX } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import { chartToTable } from "../../src/report/chart-table.ts";
import type { Chart } from "../../src/report/chart.ts";
import type { Table } from "../../src/report/page.ts";
import { chartToSvg, layoutToSvg } from "../../src/report/svg/chart-svg.ts";
import { layoutChart, type ChartLayout } from "../../src/report/svg/layout.ts";
import { Figure } from "./figure.tsx";
import { nearestStop, stopsOf, travelOf, type Stop } from "./readings.ts";
import { useWidth } from "./use-width.ts";

const MOST_READINGS = 14;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageDown: 10,
  PageUp: -10,
  Home: -Infinity,
  End: Infinity,
};

function Readout({ stop, layout, upright }: { stop: Stop; layout: ChartLayout; upright: boolean }): JSX.Element {
  const { left, right, top, bottom } = layout.plot;
  const pointOf = (pixel: number): { cx: number; cy: number } =>
    upright ? { cx: stop.pixel, cy: pixel } : { cx: pixel, cy: stop.pixel };
  const inPlot = ({ cx, cy }: { cx: number; cy: number }): boolean =>
    cx > left - 1 && cx < right + 1 && cy > top - 1 && cy < bottom + 1;
  const side = stop.pixel > layout.width / 2 ? { right: layout.width - stop.pixel + 12 } : { left: stop.pixel + 12 };
  const place = Object.entries(upright ? { top, ...side } : { top: stop.pixel + 12, left });
  return (
    <>
      <svg class="epikin-chart cursor" width={layout.width} height={layout.height} aria-hidden="true">
        <path d={upright ? `M${stop.pixel},${top}V${bottom}` : `M${left},${stop.pixel}H${right}`} />
        {stop.readings.map(
          ({ pixel, color }) => inPlot(pointOf(pixel)) && <circle {...pointOf(pixel)} r="4" fill={color} />,
        )}
      </svg>
      <div class="readout" style={Object.fromEntries(place.map(([edge, pixels]) => [edge, `${pixels}px`]))}>
        <strong>{stop.label}</strong>
        {stop.readings.slice(0, MOST_READINGS).map(({ name, color, text }) => (
          <div>
            <svg class="epikin-chart" width="8" height="8" aria-hidden="true">
              <circle cx="4" cy="4" r="4" fill={color} />
            </svg>
            <span>{name}</span> <b>{text}</b>
          </div>
        ))}
      </div>
    </>
  );
}

/** The drawn chart, whose values follow the pointer or the arrow keys. */
function Plot({ chart, layout }: { chart: Chart; layout: ChartLayout }): JSX.Element {
  const id = useId();
  const svg = useMemo(() => layoutToSvg(chart, layout, { bare: true, id }), [layout]);
  const stops = useMemo(() => {
    let found: Stop[] | undefined;
    return () => (found ??= stopsOf(chart, layout));
  }, [layout]);
  const [cursor, setCursor] = useState<number>();
  const upright = travelOf(chart) === "x";
  const point = (event: PointerEvent): void => setCursor(nearestStop(stops(), upright ? event.offsetX : event.offsetY));
  const step = (event: KeyboardEvent): void => {
    if (event.key === "Escape") setCursor(undefined);
    if (!Object.hasOwn(KEY_STEPS, event.key) || event.altKey) return;
    event.preventDefault();
    setCursor(Math.max(0, Math.min(stops().length - 1, (cursor ?? -1) + KEY_STEPS[event.key])));
  };
  const stop = cursor === undefined ? undefined : stops()[cursor];
  const readable = Boolean(chart.x.label || chart.y.label);
  return (
    <>
      <div
        class="drawing"
        role="group"
        aria-label={readable ? "Chart. The left and right arrow keys read its values." : "Picture"}
        tabIndex={readable ? 0 : undefined}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType !== "touch" && setCursor(undefined)}
        onBlur={() => setCursor(undefined)}
        onKeyDown={step}
        dangerouslySetInnerHTML={{ __html: svg }}
      />
      <div aria-live="polite">{stop && <Readout stop={stop} layout={layout} upright={upright} />}</div>
    </>
  );
}

interface ChartProps {
  chart: Chart;
  /** In place of the chart's own points. */
  table?(): Table;
  /** Things to drag, placed by the chart's layout. */
  handles?(layout: ChartLayout): ComponentChildren;
  children?: ComponentChildren;
}

/** A chart drawn by the library's renderer at the width that it is given. While it is hidden, it is not drawn. */
export function ChartFigure({ chart, table, handles, children }: ChartProps): JSX.Element {
  const [frame, width] = useWidth();
  const layout = useMemo(() => width > 0 && layoutChart(chart, { width, bare: true }), [chart, width]);
  const { title, caption } = chart;
  return (
    <Figure title={title} caption={caption} table={table ?? (() => chartToTable(chart))} svg={() => chartToSvg(chart)}>
      <div class="plot" ref={frame}>
        {layout && <Plot chart={chart} layout={layout} />}
        {layout && handles?.(layout)}
      </div>
      {children}
    </Figure>
  );
}
