/** Each tone on a light and on a dark page. The series follow Okabe and Ito's palette for colour-blind readers. */
const TONES = {
  paper: ["#ffffff", "#15181d"],
  ink: ["#1d232b", "#e6e9ee"],
  label: ["#535d6a", "#a9b2bf"],
  muted: ["#8a939f", "#7d8794"],
  grid: ["#e5e8ec", "#2b313a"],
  "series-0": ["#0072b2", "#4aa3e8"],
  "series-1": ["#d55e00", "#f5843c"],
  "series-2": ["#009e73", "#2fc49a"],
  "series-3": ["#cc79a7", "#e59ac4"],
  "series-4": ["#e69f00", "#f0c93f"],
  "series-5": ["#56b4e9", "#a6dcf7"],
  "series-6": ["#5b3a94", "#9c86e0"],
} as const;

type Tone = keyof typeof TONES;

const SERIES = (Object.keys(TONES) as Tone[]).filter((tone) => tone.startsWith("series"));
const DASHES = [undefined, "8 4", "1 4", "9 4 1 4"];

export const FONT_FAMILY = "'Helvetica Neue', Arial, 'Liberation Sans', 'DejaVu Sans Condensed', sans-serif";
export const FONT_SIZE = 12;
export const LINE_HEIGHT = 16;

export function colorOf(tone: Tone): string {
  return TONES[tone][0];
}

/** The colour at a place in the palette. Past its end the colours come round again, with dashes. */
export function penOf(place: number | "ink" | "muted"): { color: string; dash?: string } {
  if (typeof place === "string") return { color: colorOf(place) };
  const index = Math.abs(Math.trunc(place)) || 0;
  const round = Math.floor(index / SERIES.length);
  return { color: colorOf(SERIES[index % SERIES.length]), dash: DASHES[round % DASHES.length] };
}

/** Declarations of the variables `--chart-paper`, `--chart-ink`, `--chart-series-0` and so on, for a CSS rule. */
export function chartVariables(scheme: "light" | "dark"): string {
  return Object.entries(TONES)
    .map(([tone, [light, dark]]) => `--chart-${tone}:${scheme === "dark" ? dark : light};`)
    .join("");
}

/**
 * A style sheet that makes the charts of a page follow those variables. The SVG itself holds plain light colours,
 * which is all that PNG renderers, word processors and drawing programs understand.
 */
export function chartStyleSheet(): string {
  const rules = Object.entries(TONES).flatMap(([tone, [light]]) =>
    ["fill", "stroke"].map((paint) => `.epikin-chart [${paint}="${light}"]{${paint}:var(--chart-${tone},${light})}`),
  );
  return rules.join("\n");
}
