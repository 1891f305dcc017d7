import type { JSX } from "preact";
import type { ViewProps } from "../link/use-settings.ts";
import { withEditedModel } from "./curve-list.ts";

/** Takes the editor's model to Explore. */
export function CompareButton({ view }: { view: ViewProps }): JSX.Element {
  return (
    <button type="button" class="primary" onClick={() => view.show("explore", withEditedModel(view.settings.explore))}>
      Compare in Explore
    </button>
  );
}
