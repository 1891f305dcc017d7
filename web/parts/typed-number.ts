// Numbers as people type them. Text that could mean two numbers gives both, so that the user can be asked.
import { obeys, type NumberRule } from "../../src/errors/checks.ts";

export interface NumberKind {
  limits?: NumberRule;
  /** Of people or nodes, so that 200,000 and 200.000 are both two hundred thousand. */
  count?: boolean;
  /** From 0 to 1, so that 30% is 0.3. */
  share?: boolean;
  unit?: string;
}

export type TypedNumber = { value: number } | { problem: string; either?: number[] };

/** Powers of ten. */
const MULTIPLES = new Map(Object.entries({ k: 3, thousand: 3, m: 6, mn: 6, million: 6, bn: 9, billion: 9 }));
const DAYS = new Map(Object.entries({ day: 1, week: 7 }));
const WITH_COMMAS = new Intl.NumberFormat("en-US");
const PARTS = /^([-+]?) ?([.,]?\d[\d.,' _]*?) ?(?:e([-+]?\d{1,3}))? ?(%|[a-z]*)$/;
/** Groups of three, or India's groups of two before the last. */
const GROUPED = /^[1-9]\d{0,2}([.,' _])\d{3}(\1\d{3})*$|^[1-9]\d?(,\d\d)+,\d{3}$/;

function tidy(text: string): string {
  const marks = text.replace(/[’´`]/g, "'").replace(/[−–]/g, "-");
  return marks.normalize("NFKC").replace("⁄", "/").replace(/\s+/g, " ").trim().toLowerCase();
}

/** The digits in plain form, if `mark` is the decimal mark and any other mark parts thousands. */
function withDecimalMark(digits: string, mark: "." | ","): string | undefined {
  const [whole, fraction = "", ...more] = digits.split(mark);
  if (more.length > 0 || !/^\d*$/.test(fraction) || !(/^\d*$/.test(whole) || GROUPED.test(whole))) return undefined;
  // "200," is on its way to 200,000.
  if (digits.endsWith(",")) return undefined;
  return `${whole.replace(/\D/g, "")}.${fraction}0`;
}

/** How many of the box's unit of time the typed one is. */
function ratioOf(suffix: string, { unit = "" }: NumberKind): number | undefined {
  const [typed, own] = [suffix, unit].map((word) => DAYS.get(word.replace(/s$/, "")));
  return typed && own && typed / own;
}

function powerOf(suffix: string, kind: NumberKind): number | undefined {
  const { count, share, unit } = kind;
  if (suffix === "" || suffix === unit || ratioOf(suffix, kind)) return 0;
  if (suffix === "%") return share ? -2 : undefined;
  // Beside a period, "m" might be months.
  return count || suffix !== "m" ? MULTIPLES.get(suffix) : undefined;
}

/** Each number that the text could mean, the smaller first. */
function meaningsOf(text: string, kind: NumberKind): number[] {
  const [, sign, digits, exponent, suffix] = PARTS.exec(text) ?? [];
  const power = digits === undefined ? undefined : powerOf(suffix, kind);
  if (power === undefined) return [];
  const [byPoint, byComma] = ([".", ","] as const).map((mark) => {
    const plain = withDecimalMark(digits, mark);
    return plain === undefined
      ? NaN
      : Number(`${sign}${plain}e${power + Number(exponent ?? 0)}`) * (ratioOf(suffix, kind) ?? 1) + 0;
  });
  const isScaled = power !== 0 || exponent !== undefined;
  // As a count, 60,36 is far likelier to be unfinished than to end in a fraction of a person.
  if (kind.count && !isScaled && /^[1-9]\d*,(\d\d?|\d{4,})$/.test(digits)) return [];
  const meanings = [...new Set([byPoint, byComma])].filter(Number.isFinite).sort((a, b) => Math.abs(a) - Math.abs(b));
  if (meanings.length < 2) return meanings;
  if (kind.count && !isScaled) return [meanings[1]];
  // The page writes 1.234 itself, but never 1.000 or 1.500.
  return digits.includes(".") && (isScaled || !digits.endsWith("00")) ? [byPoint] : meanings;
}

/** A number as a box shows it. Reading that text back gives the number, unless it has very many digits. */
export function showNumber(value: number, { count }: NumberKind = {}): string {
  if (count && Number.isSafeInteger(value) && Math.abs(value) >= 10_000) return WITH_COMMAS.format(value);
  const isLong = String(value).length > 12 && !Number.isInteger(value);
  const text = String(isLong ? Number(value.toPrecision(Math.abs(value) < 1e5 ? 6 : 11)) : value);
  return count && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
}

function askFor({ min, max, above, whole }: NumberRule, kind: NumberKind): string {
  const show = (limit: number): string => showNumber(limit, kind);
  const limits =
    min !== undefined && max !== undefined
      ? [` from ${show(min)} to ${show(max)}`]
      : [
          above !== undefined && ` above ${show(above)}`,
          min !== undefined && ` of at least ${show(min)}`,
          max !== undefined && ` up to ${show(max)}`,
        ];
  return `Give a ${whole ? "whole " : ""}number${limits.filter(Boolean).join(" and")}.`;
}

export function readNumber(typed: string, kind: NumberKind = {}): TypedNumber {
  const [above, below, ...more] = tidy(typed).split(/ ?\/ ?/);
  const divisors = below === undefined ? [1] : meaningsOf(below, {});
  const meanings = (more.length > 0 ? [] : meaningsOf(above, kind))
    .flatMap((value) => divisors.map((divisor) => value / divisor))
    .filter(Number.isFinite);
  if (meanings.length === 0) {
    const examples = kind.count ? "250,000 or 1.5 million" : kind.share ? "0.3 or 30%" : "2.5 or 1/7";
    return { problem: `This cannot be read as a number. Write it like ${examples}.` };
  }
  const rule = { ...(kind.share ? { min: 0, max: 1 } : kind.count && { min: 0 }), ...kind.limits };
  if (rule.above !== undefined && kind.limits?.min === undefined) delete rule.min;
  const allowed = meanings.filter((value) => obeys(value, rule));
  if (allowed.length === 0) return { problem: askFor(rule, kind) };
  return allowed.length === 1 ? { value: allowed[0] } : { problem: "Which do you mean?", either: allowed };
}
