import { formatNumber } from "../errors/wording.ts";
import { printStatus } from "./terminal.ts";

const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR_CELLS = 20;

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

/** A bar, the count, and the time left at the pace so far. */
export function progressLine(label: string, done: number, total: number, seconds: number): string {
  const bar = "█".repeat(Math.floor(BAR_CELLS * Math.min(1, done / total))).padEnd(BAR_CELLS, "░");
  const left = done > 0 && done < total ? `, about ${formatDuration((seconds * (total - done)) / done)} left` : "";
  return `${label} ${bar} ${formatNumber(done)} of ${formatNumber(total)}${left}`;
}

/** A progress line on stderr. It appears only on a terminal, and only once the work has proved slow. */
export function showProgress(label: string): { update: (done: number, total: number) => void; clear: () => void } {
  const visible = process.stderr.isTTY && process.env.TERM !== "dumb";
  let started = Date.now();
  let due = started + QUIET_MS;
  let drawn = false;
  return {
    update(done, total) {
      if (!visible) return;
      const now = Date.now();
      if (done === 0) started = now;
      if (now < due) return;
      [due, drawn] = [now + REDRAW_MS, true];
      const line = progressLine(label, done, total, (now - started) / 1000);
      printStatus(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    },
    clear() {
      if (drawn) printStatus("\r\x1b[K");
    },
  };
}
