// What to know before trusting the account.
import { notice, type Notice } from "../../errors/notice.ts";
import { option } from "../../errors/option.ts";
import { formatRoughly } from "../../errors/wording.ts";
import { misfitNotice } from "../../infer/fit/concerns/misfit.ts";
import type { Fit } from "../../infer/fit/result.ts";
import { VARIATION } from "../../infer/drift/generation.ts";
import type { Assumptions } from "./assumptions.ts";
import { knowsGeneration } from "./quoting.ts";

/** Whether a notice about the ranking says again what the account's own do. */
export const repeats = ({ code, facts }: Notice, account: Fit): boolean =>
  (facts.model ?? account.model) === account.model && account.concerns.some((own) => own.code === code);

function settingNotices(account: Fit): Notice[] {
  const spread = account.drift?.priors[VARIATION];
  const [{ kind, delay } = { kind: "prevalence", delay: null }] = account.observation ?? [];
  return [
    spread &&
      !spread.given &&
      knowsGeneration(account) &&
      notice(
        "assumed",
        "generation-spread",
        `The generation time's sd was assumed to be ${formatRoughly(spread.lower, 1)} to ${formatRoughly(spread.upper, 2)} times its mean. A wider spread means a lower R0. Give it with ${option("generationSd")}.`,
        { lower: spread.lower, upper: spread.upper },
      ),
    kind === "incidence" &&
      notice(
        "assumed",
        "steady-reporting",
        "The share reported is taken as constant, so a rise in testing reads as faster spread, above all in R0." +
          (delay
            ? ""
            : ` Times are those of the reports: infections came earlier, by a delay that ${option("delay")} can give.`),
      ),
  ].filter((own) => !!own);
}

/** `drifting` is the fit with drift, which is the account unless it failed. */
export function accountCautions(account: Fit, drifting: Fit, assumptions: Assumptions): Notice[] {
  if (account !== drifting) {
    const message = `No account with changing transmission could be made, so no assumption is tested. ${drifting.warnings[0]}`;
    return [notice("failed", "no-account", message), ...account.concerns.filter(({ kind }) => kind !== "model")];
  }
  const mimicked = (["power-law", "fractal"] as const).some((name) => assumptions[name].verdict === "supported");
  const mimicry =
    "Growth slowed as a power law or fractal kinetics would have it. Caution that rose in step with the epidemic gives the same curve, so this does not show how people mix.";
  const hasChanged = assumptions["changing-transmission"].verdict === "supported";
  const causes =
    "The counts do not say why transmission changed. Besides behaviour and the season, it takes in any vaccination, new variant or waning immunity.";
  return [
    ...account.concerns.flatMap((concern) =>
      concern.kind === "model"
        ? []
        : concern.code === "misfit"
          ? misfitNotice(concern.facts, "Even with changing transmission, the account")
          : concern,
    ),
    ...(mimicked ? [notice("indistinguishable", "mimicry", mimicry)] : []),
    ...settingNotices(account),
    ...(hasChanged ? [notice("assumed", "causes-of-change", causes)] : []),
  ];
}
