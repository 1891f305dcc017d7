import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { FormContext, useFields } from "./form.ts";

const LONGEST_QUOTE = 24;

export function describeHeld(text: string, inForce: string): string {
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  const used = inForce ? `its last value, ${inForce}` : "the box left empty";
  return `${quote ? `holds “${quote}”` : "was emptied"}, which is not used. Anything shown is for ${used}.`;
}

/** For a button that runs or saves: goes to a box whose text is not in force, and says whether there is one. */
export function useHeldBox(): () => boolean {
  const form = useContext(FormContext);
  return () => {
    const box = [...form.fields.values()].find(({ held }) => held !== undefined);
    box?.reach();
    return box !== undefined;
  };
}

/** Says, wherever the user has scrolled to, that the results are not for the text in a box. */
export function HeldBoxNotice(): JSX.Element {
  const box = useFields()().find(({ held }) => held !== undefined);
  return (
    <div aria-live="polite" data-held={box && true}>
      {box && (
        <p class="notice held">
          <button type="button" class="inline" onClick={box.reach}>
            “{box.label}”
          </button>{" "}
          {box.held}
        </p>
      )}
    </div>
  );
}
