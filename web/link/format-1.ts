// Links of format 1, brought up to date. What such a link leaves out is as it first was in that format.

/** A link's settings as decoded, before their shapes are checked. */
type Stored = Record<string, unknown>;

export function fromFormat1(stored: Stored): Stored {
  return stored;
}
