// The fits that this tab has sent to Explore. Settings hold only their keys, so Back finds them and a link does not.
import type { Sendable } from "./sendable.ts";

export interface SentFit extends Pick<Sendable, "json" | "command"> {
  files: readonly File[];
  /** The name of one of them that has since been opened in another version. */
  renewed?: string;
}

export const sentFits = new Map<string | undefined, SentFit>();

/** To be told of the case files that are open. */
export function noteOpenFiles(open: readonly File[]): void {
  for (const sent of sentFits.values()) {
    const pairs = sent.files.flatMap((old) => open.filter(({ name }) => name === old.name).map((file) => [old, file]));
    if (pairs.length === 0) continue;
    const unlike = pairs.find(([old, file]) => old.size !== file.size || old.lastModified !== file.lastModified);
    sent.renewed = unlike?.[0].name;
  }
}
