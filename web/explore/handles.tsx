import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import type { ChartLayout } from "../../src/report/svg/layout.ts";
import { labelOfMeasure } from "./measure-kinds.ts";
import type { PlannedMeasure } from "./settings.ts";

const KEY_STEPS = new Map([
  ["ArrowLeft", -1],
  ["ArrowDown", -1],
  ["ArrowRight", 1],
  ["ArrowUp", 1],
  ["PageDown", -10],
  ["PageUp", 10],
]);
const GRIP = 24;
/** The width of a letter on a bar, in pixels. */
const LETTER = 7.5;

type Scale = Pick<ChartLayout["x"], "toPixel" | "fromPixel">;

interface HandleProps {
  label: string;
  kind: "span" | "edge" | "level";
  scale: Scale;
  value: number;
  min: number;
  max: number;
  step: number;
  place: Record<string, number>;
  onChange(value: number): void;
  children?: ComponentChildren;
}

/** Something on a chart that moves along one axis, by pointer or by arrow keys. */
function Handle({ label, kind, scale, value, min, max, step, place, onChange, children }: HandleProps): JSX.Element {
  // The axis may rescale as the value changes, so a drag keeps the scale with which it began.
  const drag = useRef<{ scale: Scale; offset: number } | null>(null);
  const along = (event: PointerEvent): number => (kind === "level" ? event.clientY : event.clientX);
  const move = (wanted: number): void => {
    const next = Number(Math.min(max, Math.max(min, Math.round(wanted / step) * step)).toPrecision(6));
    if (next !== value && Number.isFinite(next)) onChange(next);
  };
  const press = (event: KeyboardEvent): void => {
    const steps = KEY_STEPS.get(event.key);
    if (steps === undefined || event.altKey) return;
    event.preventDefault();
    move(value + steps * step);
  };
  return (
    <div
      class={`handle ${kind}`}
      role="slider"
      tabIndex={0}
      title={label}
      aria-label={label}
      aria-orientation={kind === "level" ? "vertical" : "horizontal"}
      aria-valuenow={value}
      aria-valuemin={min}
      aria-valuemax={max}
      style={Object.fromEntries(Object.entries(place).map(([edge, pixels]) => [edge, `${pixels}px`]))}
      onKeyDown={press}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { scale, offset: scale.toPixel(value) - along(event) };
      }}
      onPointerMove={(event) => drag.current && move(drag.current.scale.fromPixel(along(event) + drag.current.offset))}
      onLostPointerCapture={() => (drag.current = null)}
    >
      {children}
    </div>
  );
}

interface MeasureProps {
  layout: ChartLayout;
  measure: PlannedMeasure;
  /** What to call it, and which row of the chart its bar has. */
  name: string;
  row: number;
  /** The axis's number at the chart's start, and the times since then that a measure may start between. */
  shift: number;
  span: { min: number; max: number; step: number };
  onChange(measure: PlannedMeasure): void;
}

/** A bar that moves a measure along the time axis, and a grip at its end that lengthens it. */
export function MeasureHandles({ layout, measure, name, row, shift, span, onChange }: MeasureProps): JSX.Element {
  const { x, plot } = layout;
  const { min, max: until, step } = span;
  const { from, duration = Infinity } = measure;
  const scale = {
    toPixel: (time: number): number => x.toPixel(time + shift),
    fromPixel: (pixel: number): number => x.fromPixel(pixel) - shift,
  };
  const left = Math.max(plot.left, Math.min(plot.right - 2 * GRIP, scale.toPixel(from)));
  const right = Math.max(left + 2 * GRIP, Math.min(plot.right, scale.toPixel(Math.min(until, from + duration))));
  const top = plot.top + row * (GRIP + 2);
  const room = (right - left - GRIP) / LETTER;
  return (
    <>
      <Handle
        {...{ scale, step, min }}
        label={`Move ${name}`}
        kind="span"
        value={from}
        max={until - step}
        place={{ left, top, width: right - left - GRIP }}
        onChange={(next) => onChange({ ...measure, from: next })}
      >
        {labelOfMeasure(measure).find((label) => label.length < room)}
      </Handle>
      <Handle
        {...{ scale, step }}
        label={`Move ${name}'s end`}
        kind="edge"
        value={Math.min(until, from + duration)}
        min={from + step}
        max={Math.max(until, from + step)}
        place={{ left: right - GRIP, top }}
        onChange={(end) => onChange({ ...measure, duration: Number((end - from).toPrecision(6)) })}
      />
    </>
  );
}

export function CapacityHandle(props: {
  layout: ChartLayout;
  capacity: number;
  onChange(capacity: number): void;
}): JSX.Element | null {
  const { layout, capacity, onChange } = props;
  const { y, plot } = layout;
  const level = y.toPixel(capacity);
  if (!(capacity > 0 && level >= plot.top - 1 && level <= plot.bottom + 1)) return null;
  return (
    <Handle
      label="Move the capacity line"
      kind="level"
      scale={y}
      value={capacity}
      min={Math.max(y.fromPixel(plot.bottom - 2), capacity / 1000)}
      max={1.1 * y.fromPixel(plot.top)}
      step={10 ** Math.floor(Math.log10(capacity / 10))}
      place={{ left: plot.left + 4, top: level - GRIP / 2 }}
      onChange={onChange}
    />
  );
}
