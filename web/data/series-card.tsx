import type { JSX, Ref } from "preact";
import { useMemo } from "preact/hooks";
import type { AnnotatedSeries } from "../../src/data/read-series.ts";
import type { Block } from "../../src/report/page.ts";
import { readingBlocks, readView } from "../../src/report/views/read.ts";
import { Blocks } from "../parts/blocks.tsx";
import type { Cases } from "./read-cases.ts";

const chartsOf = (series: AnnotatedSeries): Block[] =>
  readView(series)
    .page()
    .blocks.flatMap((block) =>
      block.type === "charts" ? { ...block, charts: block.charts.map((chart) => ({ ...chart, aspect: 0.26 })) } : [],
    );

function blocksOf({ series, regions, further = [] }: Cases, said: readonly string[]): Block[] {
  if (!series) {
    const [first, ...others] = regions ?? [];
    const shared = first.decisions.filter((decision) => others.every((own) => own.decisions.includes(decision)));
    return [
      { type: "list", items: shared },
      { type: "paragraph", text: "Choose a region to see its counts as they were read, and their health." },
    ];
  }
  const all = [series, ...further.flatMap((own) => own.series ?? [])];
  const [warnings, decisions] = (["warnings", "decisions"] as const).map((key) => [
    ...new Set(all.flatMap((own) => own[key])),
  ]);
  return [
    { type: "cautions", items: warnings.filter((warning) => !said.includes(warning)) },
    ...all.flatMap(chartsOf),
    ...readingBlocks({ ...series, decisions, health: all.flatMap(({ health }) => health) }).slice(1),
  ];
}

interface CardProps {
  cases: Cases;
  /** Warnings that the situation gives already. */
  said?: readonly string[];
  heading: Ref<HTMLHeadingElement>;
}

/** The series as they were read, with each decision that was made on the way. */
export function SeriesCard({ cases, said, heading }: CardProps): JSX.Element {
  return useMemo(
    () => (
      <section class="card stack series">
        <h2 tabIndex={-1} ref={heading}>
          How the file was read
        </h2>
        <Blocks blocks={blocksOf(cases, said ?? [])} />
      </section>
    ),
    [cases, said],
  );
}
