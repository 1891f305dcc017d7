import type { ComponentType, JSX } from "preact";
import { useEffect, useErrorBoundary, useMemo, useState } from "preact/hooks";
import { ExploreView } from "./explore/view.tsx";
import { viewNames, type ViewName } from "./link/settings.ts";
import { useSettings, type ViewProps } from "./link/use-settings.ts";
import { CopyButton } from "./parts/copy-button.tsx";
import { Form, FormContext } from "./parts/form.ts";
import { HeldBoxNotice } from "./parts/held-boxes.tsx";
import { Icon } from "./parts/icon.tsx";
import { Fault } from "./parts/messages.tsx";
import { ThemeSwitch } from "./theme.tsx";

type View = ComponentType<ViewProps>;

const VIEWS: Record<ViewName, { label: string; load(): Promise<View> }> = {
  explore: { label: "Explore", load: async () => ExploreView },
  data: { label: "Data", load: async () => (await import("./data/view.tsx")).DataView },
  model: { label: "Model", load: async () => (await import("./model/view.tsx")).ModelView },
  network: { label: "Network", load: async () => (await import("./network/view.tsx")).NetworkView },
};

/** Loads a view when it is first wanted, and then keeps it, so that its files and results outlast a change of view. */
function ViewSlot({ name, ...props }: ViewProps & { name: ViewName }): JSX.Element {
  const [loaded, setLoaded] = useState<{ View?: View; fault?: string }>({});
  const [crash, retry] = useErrorBoundary();
  const [form] = useState(() => new Form(name));
  const active = props.settings.view === name;
  useEffect(() => {
    if (!active || loaded.View) return;
    VIEWS[name].load().then(
      (View) => setLoaded({ View }),
      () => setLoaded({ fault: "This view could not be loaded. Check that the server still runs, and reload." }),
    );
  }, [active]);
  // A hidden view is left as it is, so that a long report does not slow the sliders of another.
  const content = useMemo(() => loaded.View && <loaded.View {...props} />, [loaded, crash, active && props.settings]);
  return (
    <div hidden={!active}>
      <Fault onDismiss={retry}>{crash && `This view met a fault of its own: ${String(crash)}`}</Fault>
      <Fault>{loaded.fault}</Fault>
      <FormContext.Provider value={form}>
        <HeldBoxNotice />
        {!crash && content}
      </FormContext.Provider>
    </div>
  );
}

/** A file dropped beside its target would otherwise replace the page, and all that was entered. */
function ignoreStrayDrops(): void {
  for (const type of ["dragover", "drop"] as const)
    addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}

export function App(): JSX.Element {
  const { settings, update, show, currentLink, damage, dismiss } = useSettings();
  useEffect(ignoreStrayDrops, []);
  useEffect(() => {
    document.title = `${VIEWS[settings.view].label} · epikin`;
  }, [settings.view]);
  const follow = (event: MouseEvent, name: ViewName): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    show(name);
  };
  return (
    <>
      <header class="masthead">
        <p class="wordmark">
          <img src="icon.svg" alt="" width="26" height="26" />
          epikin
        </p>
        <nav aria-label="Views">
          {viewNames.map((name) => (
            <a
              key={name}
              href={`#${name}`}
              aria-current={name === settings.view ? "page" : undefined}
              onClick={(event) => follow(event, name)}
            >
              {VIEWS[name].label}
            </a>
          ))}
        </nav>
        <p class="assurance">
          <Icon name="lock" />
          Nothing leaves this device
        </p>
        <div class="actions">
          <CopyButton label="Copy link" icon="link" text={currentLink} />
          <ThemeSwitch />
        </div>
      </header>
      <main>
        <Fault onDismiss={dismiss}>{damage}</Fault>
        {viewNames.map((name) => (
          <ViewSlot key={name} name={name} settings={settings} update={update} show={show} />
        ))}
      </main>
    </>
  );
}
