// A region's drafts from successive copies of its data mostly repeat each other, so each holds only what is new.
import type { Draft } from "../forecast/ensemble.ts";
import type { Track } from "../forecast/track.ts";

export interface LinkedDraft extends Draft {
  /** How many outsets it lacks at its start. They are those of the draft before. */
  repeated: number;
}

/** Takes a region's drafts in order. */
export function linkDrafts(): (draft: Draft) => LinkedDraft {
  let before: Track["outsets"] = [];
  return (draft) => {
    const { outsets } = draft.track;
    const differs = outsets.findIndex((outset, week) => outset !== before[week]);
    const repeated = differs < 0 ? outsets.length : differs;
    before = outsets;
    return { ...draft, track: { ...draft.track, outsets: outsets.slice(repeated) }, repeated };
  };
}

export function wholeDrafts(linked: readonly LinkedDraft[]): Draft[] {
  let before: Track["outsets"] = [];
  return linked.map(({ repeated, ...draft }) => {
    before = [...before.slice(0, repeated), ...draft.track.outsets];
    return { ...draft, track: { ...draft.track, outsets: before } };
  });
}
