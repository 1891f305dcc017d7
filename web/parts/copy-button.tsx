import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Icon, type IconName } from "./icon.tsx";

const SHOWN_MS = 2000;

export function CopyButton({ label, icon, text }: { label: string; icon: IconName; text(): string }): JSX.Element {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    const timer = copied ? setTimeout(() => setCopied(false), SHOWN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [copied]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text());
      setCopied(true);
    } catch {
      // A page served over plain HTTP from another machine has no clipboard.
      prompt("Copy this by hand:", text());
    }
  };
  return (
    <button type="button" class="quiet" onClick={copy}>
      <Icon name={copied ? "check" : icon} />
      <span aria-live="polite">{copied ? "Copied" : label}</span>
    </button>
  );
}
