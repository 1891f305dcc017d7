import { optionsIn } from "./option.ts";

/** "error": do not use the numbers. "warning": use them with care. "note": good to know. */
export type Severity = "error" | "warning" | "note";

/** What can be wrong with a result, gravest first. */
const SEVERITIES = {
  failed: "error",
  impossible: "error",
  sampling: "warning",
  "poor-fit": "warning",
  depletion: "warning",
  "not-identified": "warning",
  indistinguishable: "warning",
  bound: "warning",
  population: "warning",
  plan: "warning",
  assumed: "note",
  chance: "note",
  autocorrelation: "note",
  data: "note",
  model: "note",
} as const satisfies Record<string, Severity>;

export type NoticeKind = keyof typeof SEVERITIES;

export type Facts = Record<string, string | number | boolean | null | string[]>;

/** Something to know before trusting the numbers. Decide by `kind`, `code` and `facts`: the message may be reworded. */
export interface Notice {
  kind: NoticeKind;
  severity: Severity;
  /** Which notice of its kind this is, such as "estimated-population". It stays the same between releases. */
  code: string;
  /** The names and numbers that the message rests on. */
  facts: Facts;
  /** The keys of the options that the message advises. */
  options: string[];
  message: string;
}

const KINDS = Object.keys(SEVERITIES);

/** The severity follows from the kind, and the options from the message. A number that JSON cannot hold becomes null. */
export function notice(kind: NoticeKind, code: string, message: string, facts: Facts = {}): Notice {
  const entries = Object.entries(facts).map(([name, fact]) => [
    name,
    typeof fact === "number" && !Number.isFinite(fact) ? null : fact,
  ]);
  const severity = SEVERITIES[kind];
  return { kind, severity, code, facts: Object.fromEntries(entries), options: optionsIn(message), message };
}

export function gravestFirst(notices: readonly Notice[]): Notice[] {
  return notices.toSorted((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

export const messagesOf = (notices: readonly Notice[]): string[] => notices.map(({ message }) => message);

/** The two keys under which a result holds its notices, to spread into it. */
export function noticed(notices: readonly Notice[]): { concerns: Notice[]; warnings: string[] } {
  const concerns = gravestFirst(notices);
  return { concerns, warnings: messagesOf(concerns) };
}

/** A notice about one model among several, which says so. */
export function inModel(model: string, { facts, message, ...rest }: Notice): Notice {
  return { ...rest, facts: { ...facts, model }, message: `In ${model}: ${message}` };
}

export const PASSED_ON = "passed-on";

/** The warnings that an input carries, such as a series or a model. They are only text, and may be the caller's own. */
export function passedOn(kind: NoticeKind, warnings: readonly string[] = []): Notice[] {
  return warnings.map((message) => notice(kind, PASSED_ON, message));
}

/** What notices share if they say the same thing of different runs or regions. */
export const topicOf = ({ code, message }: Pick<Notice, "code" | "message">): string =>
  code === PASSED_ON ? message : code;
