import type { ComponentProps, JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { ChartFigure } from "../parts/chart.tsx";

const NARROW = "(width < 640px)";
const TALLER = 2.2;

/** A chart that is kept low so that another fits beneath it. On a phone that would leave it no height to read. */
export function StackedChart({ chart, ...props }: ComponentProps<typeof ChartFigure>): JSX.Element {
  const [isNarrow, setNarrow] = useState(() => matchMedia(NARROW).matches);
  useEffect(() => {
    const query = matchMedia(NARROW);
    const follow = (): void => setNarrow(query.matches);
    query.addEventListener("change", follow);
    return () => query.removeEventListener("change", follow);
  }, []);
  const shown = useMemo(
    () => (isNarrow && chart.aspect ? { ...chart, aspect: TALLER * chart.aspect } : chart),
    [chart, isNarrow],
  );
  return <ChartFigure {...props} chart={shown} />;
}
