import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { chartStyleSheet, chartVariables } from "../src/report/svg/theme.ts";
import { Icon } from "./parts/icon.tsx";

const STORED_AS = "epikin-theme";

/** Gives the page the charts' own tones. */
export function adoptChartColors(): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(
    `:root{${chartVariables("light")}}:root[data-theme=dark]{${chartVariables("dark")}}${chartStyleSheet()}`,
  );
  document.adoptedStyleSheets.push(sheet);
}

/** A browser may forbid storage, and the choice then lasts until the page is closed. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Follows the system's light or dark setting, until the reader asks for the other. */
export function ThemeSwitch(): JSX.Element {
  const [systemDark, setSystemDark] = useState(false);
  const [chosen, setChosen] = useState(() => withStorage((storage) => storage.getItem(STORED_AS)));
  const dark = chosen ? chosen === "dark" : systemDark;
  useLayoutEffect(() => {
    const query = matchMedia("(prefers-color-scheme: dark)");
    const follow = (): void => setSystemDark(query.matches);
    follow();
    query.addEventListener("change", follow);
    return () => query.removeEventListener("change", follow);
  }, []);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
  }, [dark]);
  const flip = (): void => {
    const theme = dark === systemDark ? (dark ? "light" : "dark") : null;
    setChosen(theme);
    withStorage((storage) => (theme ? storage.setItem(STORED_AS, theme) : storage.removeItem(STORED_AS)));
  };
  return (
    <button
      type="button"
      class="quiet"
      aria-label="Dark theme"
      title="Light or dark"
      aria-pressed={dark}
      onClick={flip}
    >
      <Icon name="contrast" />
    </button>
  );
}
