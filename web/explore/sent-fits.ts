// The fits that this tab has sent to Explore. Settings hold only their keys, so Back finds them and a link does not.
import type { Sendable } from "./sendable.ts";

export const sentFits = new Map<string | undefined, Pick<Sendable, "json" | "command">>();
