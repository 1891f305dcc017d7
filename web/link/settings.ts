// What a link holds. Only shapes are checked here: the library checks the values, and its messages name the fault.
import * as z from "zod/mini";
import { dataShape, firstData } from "../data/settings.ts";
import { exploreShape, firstExplore } from "../explore/settings.ts";
import { firstModel, modelShape } from "../model/settings.ts";
import { firstNetwork, networkShape } from "../network/settings.ts";

export const viewNames = ["explore", "data", "model", "network"] as const;

/** A link leaves out each view that is as it first was. */
export const storedSettings = z.partial(
  z.object({ explore: exploreShape, data: dataShape, model: modelShape, network: networkShape }),
);

export type ViewName = (typeof viewNames)[number];
export type Settings = Required<z.infer<typeof storedSettings>> & { view: ViewName };

export const firstSettings: Settings = {
  view: "explore",
  explore: firstExplore,
  data: firstData,
  model: firstModel,
  network: firstNetwork,
};
