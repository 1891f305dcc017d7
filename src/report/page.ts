import type { Chart } from "./chart.ts";

/** Numbers are formatted by whoever shows the table; null is shown as a dash, and is empty in CSV. */
export type Cell = string | number | null;

export interface Table {
  columns: string[];
  rows: Cell[][];
  caption?: string;
  /** Set small, with words wrapped, so that many columns fit a page. */
  dense?: boolean;
  /** Whether each row, and not each column, holds one kind of thing. All but the first column are then set as numbers. */
  transposed?: boolean;
}

/** All text is plain text: renderers escape it. */
export type Block =
  | { type: "heading"; text: string }
  /** The `lead` is a page's answer, and is set large. */
  | { type: "paragraph"; text: string; lead?: boolean }
  | { type: "list"; items: string[] }
  /** Things to read before trusting the numbers. */
  | { type: "cautions"; items: string[] }
  | { type: "facts"; items: [label: string, value: Cell][] }
  | { type: "table"; table: Table }
  /**
   * Side by side where there is room, and many to a row if they are `small`. With a small table `beside` them, they go
   * one above the other.
   */
  | { type: "charts"; charts: Chart[]; beside?: Table; small?: boolean }
  | { type: "code"; text: string }
  /** Folded on screen, open in print, and left out in a terminal. */
  | { type: "details"; summary: string; blocks: Block[] };

/** A result laid out for reading. The same page is shown in a terminal (without charts), as HTML and in the workbench. */
export interface Page {
  title: string;
  subtitle?: string;
  blocks: Block[];
}

/** Everything a front end can show or save of one result. Each part is built only when asked for. */
export interface View {
  page(): Page;
  /** A shorter page for a terminal. By default, `page`. */
  summary?(): Page;
  /** What `.csv` holds. */
  table?(): Table;
  /** What `.svg` and `.png` hold. By default, the charts of `page`. */
  charts?(): Chart[];
}
