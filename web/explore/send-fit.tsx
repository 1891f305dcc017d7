import type { JSX } from "preact";
import type { ViewProps } from "../link/use-settings.ts";
import { Picker } from "../parts/choice-fields.tsx";
import type { Sendable } from "./sendable.ts";
import { MOST_CURVES } from "./settings.ts";

const ALL_SUPPORTED = "supported";
/** A fit sent to Explore runs on past its data by this factor. */
const OUTLOOK = 1.5;

/** The control that sends fits to Explore. */
export function SendFit({ sendable, view }: { sendable: Sendable; view: ViewProps }): JSX.Element | null {
  const { fits, span } = sendable;
  const supported = fits.filter((fit) => fit.supported).slice(0, MOST_CURVES);
  const send = (choice: string): void => {
    const chosen = choice === ALL_SUPPORTED ? supported : fits.filter(({ curve }) => curve.model === choice);
    const until = Math.ceil(OUTLOOK * span);
    const intervention = {
      ...view.settings.explore.intervention,
      on: false,
      from: Math.round(until / 5),
      duration: Math.ceil(until / 3),
    };
    view.show("explore");
    view.update("explore", { curves: chosen.map(({ curve }) => curve), until, intervention, capacity: undefined });
  };
  const choices = fits.map(({ curve: { model }, supported }): [string, string] => [
    model,
    supported ? model : `${model} (not supported)`,
  ]);
  if (supported.length > 1) choices.unshift([ALL_SUPPORTED, `${supported.length} supported fits`]);
  if (choices.length === 0) return null;
  return <Picker label="Fit to send" action="Send to Explore" choices={choices} onChange={send} />;
}
