import { useLayoutEffect, useState } from "preact/hooks";
import { InputError } from "../../src/errors/input-error.ts";
import { readLink, writeLink } from "./link.ts";
import { takeKept, useKept } from "./reload.ts";
import { firstSettings, type Settings, type ViewName } from "./settings.ts";

/** Changes closer together than this, as in one drag, make one step in the browser's history. */
const PAUSE_MS = 400;

export interface ViewProps {
  settings: Settings;
  update<Name extends ViewName>(view: Name, changes: Partial<Settings[Name]>): void;
  /** Goes to a view, with any changes there, in one step of the history. */
  show<Name extends ViewName>(view: Name, changes?: Partial<Settings[Name]>): void;
}

function record(method: "pushState" | "replaceState", settings: Settings): void {
  try {
    history[method](null, "", writeLink(settings));
  } catch (error) {
    // Browsers limit how long an address is and how often it changes. The next pause writes it again.
    if (!(error instanceof DOMException)) throw error;
  }
}

/** The settings, kept in step with the address bar and the history. */
class LinkedSettings {
  settings = firstSettings;
  damage?: string;
  onChange?: () => void;
  private pause?: ReturnType<typeof setTimeout>;

  /** Takes the settings from a link. A damaged one changes nothing. */
  open = (link: string): void => {
    try {
      this.settings = readLink(link, this.settings);
      this.damage = undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.damage = `${error.message} Your settings are as they were.`;
    }
    this.settle();
    this.onChange?.();
  };

  settle = (): void => {
    clearTimeout(this.pause);
    this.pause = undefined;
    record("replaceState", this.settings);
  };

  private change(settings: Settings): void {
    this.settings = settings;
    if (this.pause === undefined) record("pushState", settings);
    clearTimeout(this.pause);
    this.pause = setTimeout(this.settle, PAUSE_MS);
    this.onChange?.();
  }

  update: ViewProps["update"] = (view, changes) =>
    this.change({ ...this.settings, [view]: { ...this.settings[view], ...changes } });

  show: ViewProps["show"] = (view, changes) => {
    if (view === this.settings.view && !changes) return;
    this.settle();
    this.change({
      ...this.settings,
      view,
      [view]: changes ? { ...this.settings[view], ...changes } : this.settings[view],
    });
    this.settle();
    scrollTo(0, 0);
  };

  currentLink = (): string => new URL(writeLink(this.settings), location.href).href;

  dismiss = (): void => {
    this.damage = undefined;
    this.onChange?.();
  };
}

export function useSettings(): ViewProps & Pick<LinkedSettings, "currentLink" | "damage" | "dismiss"> {
  const [, setRevision] = useState(0);
  const [linked] = useState(() => {
    const made = new LinkedSettings();
    made.open(takeKept<string>("link") ?? location.hash);
    return made;
  });
  useLayoutEffect(() => {
    linked.onChange = () => setRevision((revision) => revision + 1);
    const follow = (): void => linked.open(location.hash);
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);
  // The address lags behind the last few keys.
  useKept("link", () => writeLink(linked.settings));
  return linked;
}
