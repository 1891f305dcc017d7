import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Progress } from "../compute/tasks.ts";
import { Icon } from "./icon.tsx";
import { Worded } from "./worded.tsx";

/** The masthead covers the top of the window, and a sliver at the bottom cannot be read. */
const IN_SIGHT = "-60px 0px -60px 0px";

/** The top of the window, which a phone's keyboard leaves free, unless the field in use is there. */
function freeEnd(): "high" | "low" {
  const field = document.activeElement?.closest("input, select, textarea")?.getBoundingClientRect();
  return field && field.bottom > 0 && field.top < innerHeight / 3 ? "low" : "high";
}

interface RefusalProps {
  /** Whenever this changes, it is a new refusal. */
  about: string;
  look?: "fault" | "card welcome";
  children: ComponentChildren;
  onDismiss?(): void;
}

/** A refusal. One that arises out of sight is held on screen, until its place is seen or the user puts it away. */
export function Refusal({ about, look = "fault", children, onDismiss }: RefusalProps): JSX.Element {
  const place = useRef<HTMLDivElement>(null);
  const [pinned, setPinned] = useState<"high" | "low">();
  useLayoutEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => {
        const seen = entries.some(({ isIntersecting }) => isIntersecting);
        setPinned(seen ? undefined : freeEnd());
        if (seen) observer.disconnect();
      },
      { rootMargin: IN_SIGHT },
    );
    if (place.current) observer.observe(place.current);
    return () => observer.disconnect();
  }, [about]);
  const dismiss = onDismiss ?? (pinned ? () => setPinned(undefined) : undefined);
  return (
    <div class="refusal" ref={place}>
      <div class={look} role="alert" data-pinned={pinned}>
        {children}
        {dismiss && (
          <button type="button" class="quiet" aria-label="Dismiss" onClick={dismiss}>
            <Icon name="close" />
          </button>
        )}
      </div>
    </div>
  );
}

/** Why something could not be done. Without a message it draws nothing. */
export function Fault({ children, onDismiss }: { children?: string | false; onDismiss?(): void }): JSX.Element | null {
  if (!children) return null;
  return (
    <Refusal about={children} onDismiss={onDismiss}>
      <p>
        <Worded text={children} />
      </p>
    </Refusal>
  );
}

/** Results, marked for as long as there is a reason why they do not match the rest of the page. */
export function Outdated({ why, children }: { why?: string | false; children: ComponentChildren }): JSX.Element {
  return (
    <div class="outdated" data-outdated={why ? true : undefined}>
      {why && (
        <p class="notice stale" role="status">
          <Worded text={why} />
        </p>
      )}
      {children}
    </div>
  );
}

export function Cautions({ items }: { items: readonly string[] }): JSX.Element | null {
  if (items.length === 0) return null;
  return (
    <div class="cautions" role="note">
      <strong>Read with care</strong>
      <ul>
        {items.map((item) => (
          <li>
            <Worded text={item} />
          </li>
        ))}
      </ul>
    </div>
  );
}

export function ProgressBar({ label, progress }: { label: string; progress?: Progress }): JSX.Element {
  return (
    <label class="progress">
      <span>{progress ? `${label}: ${Math.floor((100 * progress.done) / progress.total)}%` : `${label}…`}</span>
      <progress max={progress?.total} value={progress?.done ?? 0} />
    </label>
  );
}
