import { useRef } from "preact/hooks";
import { isSame } from "../link/same.ts";

/** The same object for as long as it means the same, so that a task is not run again. */
export function useSteady<Value>(value: Value, meaningOf: (value: Value) => unknown = (own) => own): Value {
  const last = useRef(value);
  if (!isSame(meaningOf(last.current), meaningOf(value))) last.current = value;
  return last.current;
}
