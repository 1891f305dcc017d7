import type { JSX } from "preact";
import type { ViewProps } from "../link/use-settings.ts";
import { EDITED_MODEL } from "../model/settings.ts";
import { MOST_CURVES } from "./settings.ts";

/** Takes the editor's model to Explore. */
export function CompareButton({ view }: { view: ViewProps }): JSX.Element {
  const compare = (): void => {
    const others = view.settings.explore.curves.filter(({ model }) => model !== EDITED_MODEL).slice(0, MOST_CURVES - 1);
    view.show("explore");
    view.update("explore", { curves: [...others, { model: EDITED_MODEL, set: {} }] });
  };
  return (
    <button type="button" class="primary" onClick={compare}>
      Compare in Explore
    </button>
  );
}
