import * as z from "zod/mini";
import { text } from "../link/shapes.ts";

/** In a list of models, this stands for the one in the editor. */
export const EDITED_MODEL = "model.yaml";

export const modelShape = z.object({ text, until: z.number() });

export const firstModel: z.infer<typeof modelShape> = { until: 200 };
