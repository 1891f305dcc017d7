// What is not in the address yet, or never is, passes over a reload through the tab's own storage, and is wiped there.
import { useLayoutEffect, useRef, useState } from "preact/hooks";

const STORE = "epikin-reload";

const keepers = new Set<() => [key: string, value: unknown]>();
let left: Map<string, unknown> | undefined;

function leave(): void {
  // A view that was not visited since the last reload has yet to take what is its own.
  const all = [...(left ?? []), ...Array.from(keepers, (keeper) => keeper())];
  const entries = all.filter(([, value]) => value !== undefined);
  try {
    if (entries.length > 0) sessionStorage.setItem(STORE, JSON.stringify(entries));
  } catch (error) {
    // Storage may be forbidden or full. The address still holds the settings.
    if (!(error instanceof DOMException)) throw error;
  }
}

function arrive(): Map<string, unknown> {
  addEventListener("pagehide", leave);
  try {
    const stored = sessionStorage.getItem(STORE);
    sessionStorage.removeItem(STORE);
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return new Map(stored && visit.type === "reload" ? JSON.parse(stored) : []);
  } catch {
    return new Map();
  }
}

/** What was kept under a key before the reload. It is given once. */
export function takeKept<Value>(key: string): Value | undefined {
  const value = (left ??= arrive()).get(key);
  left.delete(key);
  return value as Value | undefined;
}

/** Keeps plain data over a reload, for as long as the caller is drawn. */
export function useKept(key: string, value: () => unknown): void {
  const latest = useRef({ key, value });
  latest.current = { key, value };
  useLayoutEffect(() => {
    const keeper = (): [string, unknown] => [latest.current.key, latest.current.value()];
    keepers.add(keeper);
    return () => void keepers.delete(keeper);
  }, []);
}

/** State that outlasts a reload. */
export function useKeptState<Value>(key: string): [Value | undefined, (value: Value | undefined) => void] {
  const [value, setValue] = useState(() => takeKept<Value>(key));
  useKept(key, () => value);
  return [value, setValue];
}
