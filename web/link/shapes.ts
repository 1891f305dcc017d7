import * as z from "zod/mini";

export const values = z.record(z.string(), z.number());
export const text = z.optional(z.string());
export const number = z.optional(z.number());
export const flag = z.optional(z.boolean());
