import type { Curve, Panel } from "../../../study/reproduce/part.ts";
import type { Axis, Chart } from "../../chart.ts";
import type { Block } from "../../page.ts";

/** One of a paper's figures. `assumed` names the settings that its text leaves open. */
export function figure(
  title: string,
  charts: Chart[],
  { note, assumed }: { note?: string; assumed?: string } = {},
): Block[] {
  const text = [note, assumed && `Assumed: ${assumed}.`].filter(Boolean).join(" ");
  return [
    { type: "heading", text: title },
    ...(text ? [{ type: "paragraph" as const, text }] : []),
    { type: "charts", charts },
  ];
}

/** Named lines on common axes. An axis may be given by its label alone. */
export function lineChart(title: string, x: string | Axis, y: string | Axis, curves: readonly Curve[]): Chart {
  const axis = (given: string | Axis): Axis => (typeof given === "string" ? { label: given } : given);
  return { title, x: axis(x), y: axis(y), marks: curves.map((curve) => ({ type: "line", ...curve })) };
}

/** One chart for each panel. */
export function panelCharts(panels: readonly Panel[], x: string | Axis, y: string | Axis): Chart[] {
  return panels.map(({ setting, curves }) => lineChart(setting, x, y, curves));
}
