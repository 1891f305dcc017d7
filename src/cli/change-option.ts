import { InputError } from "../errors/input-error.ts";
import type { Change } from "../model/measures/changes.ts";
import { readNumber } from "./options.ts";

/** `["R0=0.8@30"]` gives `[{ parameter: "R0", value: 0.8, time: 30 }]`. */
export function parseChanges(texts: readonly string[] = []): Change[] {
  return texts.map((text) => {
    const [, name = "", valueText = "", timeText = ""] = /^([^=@]+)=([^=@]+)@([^=@]+)$/.exec(text) ?? [];
    const [value, time] = [readNumber(valueText), readNumber(timeText)];
    if (value === undefined || time === undefined)
      throw new InputError(
        `--change ${text}: give a parameter, its new value and the time as a number, as in --change R0=0.8@30.`,
      );
    return { parameter: name.trim(), value, time };
  });
}
