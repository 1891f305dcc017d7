import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** The width of the element that takes the reference, in whole pixels. It is 0 while that is hidden. */
export function useWidth(): [frame: RefObject<HTMLDivElement | null>, width: number] {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (frame.current) observer.observe(frame.current);
    setWidth(Math.floor(frame.current?.getBoundingClientRect().width ?? 0));
    return () => observer.disconnect();
  }, []);
  return [frame, width];
}
