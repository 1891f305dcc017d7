import type { JSX } from "preact";
import type { ViewProps } from "../link/use-settings.ts";
import { Picker } from "../parts/choice-fields.tsx";
import { useHeldBox } from "../parts/held-boxes.tsx";
import { withFits } from "./curve-list.ts";
import type { Sendable } from "./sendable.ts";
import { sentFits } from "./sent-fits.ts";
import { MOST_CURVES } from "./settings.ts";

/** No model can have this name. */
const ALL_SUPPORTED = "";

/** The control that sends fits to Explore. */
export function SendFit({
  sendable,
  files,
  view,
}: {
  sendable: Sendable;
  files: File[];
  view: ViewProps;
}): JSX.Element | null {
  const { key, json, command, name, fits, account } = sendable;
  const isHeldUp = useHeldBox();
  const supported = fits.filter(({ curve }) => curve.fit?.supported).slice(0, MOST_CURVES);
  const send = (choice: string): void => {
    if (isHeldUp()) return;
    const chosen = choice === ALL_SUPPORTED ? supported : fits.filter(({ curve }) => curve.model === choice);
    const until = Math.ceil(Math.min(...chosen.map(({ curve, ahead }) => (curve.fit?.end ?? 0) + ahead)));
    const source = `${name}${view.settings.data.example ? " (simulated)" : ""}`;
    const curves = chosen.map(({ curve }) => ({ ...curve, fit: curve.fit && { ...curve.fit, source } }));
    const explore = withFits(view.settings.explore, curves, until, ({ fit }) => sentFits.has(fit?.key));
    sentFits.set(key, { json, command, files });
    view.show("explore", explore);
  };
  const choices = fits.map(({ curve: { model, fit } }): [string, string] => [
    model,
    !fit?.supported ? `${model} (not supported)` : model === account ? `The report's account (${model})` : model,
  ]);
  if (supported.length > 1) choices.splice(1, 0, [ALL_SUPPORTED, `${supported.length} supported fits together`]);
  if (choices.length === 0)
    return (
      <p class="hint">
        Nothing here can be sent to Explore: a plan needs a fit that converged, by a method other than particle.
      </p>
    );
  return <Picker label="Fit to send" action="Send to Explore" choices={choices} onChange={send} />;
}
