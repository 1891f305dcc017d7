import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext, useRef } from "preact/hooks";

/** What some results were made from. Parts that are undefined or false are left out. */
export interface Origin {
  /** Starts the name of each saved file: the case file and its region, the models, or the graph. */
  subject: readonly (string | undefined | false)[];
  /** Written beneath a saved picture, each after its label. */
  facts: Readonly<Record<string, string | undefined | false>>;
  commands: readonly string[];
}

const OriginContext = createContext<{ current: () => Origin }>({
  current: () => ({ subject: [], facts: {}, commands: [] }),
});

/**
 * Tells the figures inside it what they were made from, for the files that they save. Take `origin` from the input of
 * the results that are drawn, and never from the form, which may have moved on.
 */
export function MadeFrom({ origin, children }: { origin(): Origin; children: ComponentChildren }): JSX.Element {
  // The reference stays the same, so that no figure is drawn again on this account.
  const latest = useRef(origin);
  latest.current = origin;
  return <OriginContext.Provider value={latest}>{children}</OriginContext.Provider>;
}

export function useOrigin(): () => Origin {
  const latest = useContext(OriginContext);
  return () => latest.current();
}
