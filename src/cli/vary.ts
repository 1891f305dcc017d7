import { InputError } from "../errors/input-error.ts";
import { formatNumber } from "../errors/wording.ts";
import type { SweepFactor } from "../study/sweep/factor.ts";
import { readNumber, splitSettings } from "./options.ts";

const MOST_STEPS = 1e6;
const FORMS = "Give a list (1.5,2,3), a range (1.5:3), a range with a step (1.5:3:0.5), or a log range (1:1000:log).";

/** Rounding keeps 0.1:0.3:0.1 from ending at 0.30000000000000004, or short of it. */
function stepThrough(min: number, max: number, step: number, setting: string): number[] {
  if (!(step > 0 && max >= min)) throw new InputError(`${setting}: give low:high:step, with a step above 0.`);
  const length = Math.floor((max - min) / step + 1e-9) + 1;
  if (length > MOST_STEPS)
    throw new InputError(
      `${setting} makes over ${formatNumber(MOST_STEPS)} values. Take a longer step, or use --samples.`,
    );
  return Array.from({ length }, (_, index) => Number((min + index * step).toPrecision(14)));
}

function parseFactor(text: string, setting: string): SweepFactor {
  const numberOf = (word: string): number => {
    const value = readNumber(word);
    if (value === undefined) throw new InputError(`${setting}: "${word}" is not a number. ${FORMS}`);
    return value;
  };
  const parts = text.split(":");
  if (parts.length === 1) return text.split(",").map(numberOf);
  if (parts.length > 3) throw new InputError(`${setting} has too many colons. ${FORMS}`);
  const [min, max] = parts.slice(0, 2).map(numberOf);
  if (parts.length === 2) return { min, max };
  return parts[2] === "log" ? { min, max, log: true } : stepThrough(min, max, numberOf(parts[2]), setting);
}

/** The factors of repeated --vary options. A name may be written as a flag is: `long-edges` for `longEdges`. */
export function parseVary(settings: readonly string[] = []): Record<string, SweepFactor> {
  const entries = [...splitSettings(settings, "--vary", "R0=1.5:3")].map(([name, text]) => [
    name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    parseFactor(text, `--vary ${name}=${text}`),
  ]);
  return Object.fromEntries(entries);
}
