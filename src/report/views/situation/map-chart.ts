import type { Course } from "../../../infer/rt/course.ts";
import type { Chart } from "../../chart.ts";
import type { RegionMap } from "../../map/region-map.ts";
import { trendInWords } from "./verdict.ts";

/** Orange against blue, which every common kind of colour blindness tells apart. */
const KINDS = {
  growing: { name: "Growing (90% sure or more)", color: 1, opacity: 1 },
  upward: { name: "Unclear, more likely growing", color: 1, opacity: 0.4 },
  even: { name: "Unclear", color: "muted", opacity: 0.5 },
  downward: { name: "Unclear, more likely falling", color: 0, opacity: 0.4 },
  falling: { name: "Falling (90% sure or more)", color: 0, opacity: 1 },
  unknown: { name: "No estimate", color: "ink", opacity: 0.75 },
  absent: { name: "Not in the data", color: "muted", opacity: 0.15 },
} as const;

type Kind = keyof typeof KINDS;

/** An unclear trend leans one way from this chance on. */
const LEANING = 0.7;

function kindOf(course: Course | undefined): Kind {
  if (!course) return "absent";
  const { trend, probabilityGrowing: chance } = course;
  if (chance === null) return "unknown";
  if (trend !== "unclear") return trend;
  return chance >= LEANING ? "upward" : chance <= 1 - LEANING ? "downward" : "even";
}

export function mapChart(
  { width, height, shapes, insets }: RegionMap,
  regions: readonly (Course & { region: string | null; label: string })[],
): Chart {
  const byName = new Map(regions.map((region) => [region.region, region]));
  const own = shapes.map(({ region }) => (region === null ? undefined : byName.get(region)));
  const used = (Object.keys(KINDS) as Kind[]).filter((kind) => own.some((region) => kindOf(region) === kind));
  const drawn = shapes.map(({ rings, name }, place) => {
    const region = own[place];
    const label = region ? `${region.label}: ${trendInWords(region)}` : name ? `${name}: not in the data` : undefined;
    return { rings, kind: used.indexOf(kindOf(region)), label, dotted: region !== undefined };
  });
  return {
    title: "Where it is growing",
    caption:
      `Colour shows the trend, not the number of cases. A pale colour means a chance of ${100 * LEANING}% to 90%.` +
      (insets.length > 0 ? " Boxes have their own scales." : ""),
    x: { label: "" },
    y: { label: "" },
    marks: [{ type: "shapes", width, height, shapes: drawn, legend: used.map((kind) => KINDS[kind]), insets }],
  };
}
