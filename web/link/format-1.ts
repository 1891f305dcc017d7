// Links of format 1, brought up to date. What such a link leaves out is as it first was in that format.
import { exploreFromFormat1 } from "../explore/from-format-1.ts";
import { networkFromFormat1 } from "../network/from-format-1.ts";

/** A link's settings as decoded, before their shapes are checked. */
type Stored = Record<string, unknown>;

const partOf = (part: unknown): Stored => (typeof part === "object" && part !== null ? { ...part } : {});

/** There was one spelling of a missing value, which may hold a comma. */
function withMissingList(stored: Stored): Stored {
  const data = partOf(stored.data);
  const reading = partOf(data.reading);
  if (typeof reading.missing !== "string") return stored;
  return { ...stored, data: { ...data, reading: { ...reading, missing: [reading.missing] } } };
}

export function fromFormat1(stored: Stored): Stored {
  return withMissingList({
    ...stored,
    ...("explore" in stored && { explore: exploreFromFormat1(stored.explore) }),
    ...("network" in stored && { network: networkFromFormat1(stored.network) }),
  });
}
