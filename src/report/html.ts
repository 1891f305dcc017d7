import { formatNumber } from "../errors/wording.ts";
import { version } from "../version.generated.ts";
import { formatCell, numericColumns } from "./cell.ts";
import type { Chart } from "./chart.ts";
import { element, escapeText, textElement } from "./markup.ts";
import { pageStyleSheet } from "./page-style.ts";
import type { Block, Cell, Page, Table } from "./page.ts";
import { chartToSvg } from "./svg/chart-svg.ts";

const FULL_WIDTH = 840;
const HALF_WIDTH = 390;
const BESIDE_WIDTH = 500;
const SMALL_WIDTH = 190;
const MOST_ROWS = 2000;
const LONGEST_UNBROKEN = 30;
const LONGEST_HEADLINE = 260;
const MOST_FIGURES = 8;
const WITH_INTERVAL = /^(\S+) (\(\S+ to \S+\))$/;
const WITH_ASIDE = /^(\S+) (\([^()]{1,30}\))$/;
/** The page may load nothing and run nothing, whatever text it holds. */
const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** What a block needs to know of its place in the page. */
interface Context {
  folded: boolean;
  nextId(): string;
}

function listHtml(items: string[]): string {
  return element("ul", {}, items.map((item) => textElement("li", {}, item)).join(""));
}

/** A few short values are set as headline figures, with any interval beneath, and anything else as a list of terms. */
function factsHtml(items: [string, Cell][], { folded }: Context): string {
  const facts = items.map(([label, value]) => {
    const [figure, ...aside] = formatCell(value).split(/(?= \()/);
    return { label, figure, aside: aside.join("") };
  });
  const brief = facts.every(
    ({ label, figure, aside }) => Math.max(label.length, aside.length) <= 44 && figure.length <= 18,
  );
  const terms = facts.map(({ label, figure, aside }) => {
    const value = escapeText(figure) + (aside && textElement("span", {}, aside));
    return element("div", {}, textElement("dt", {}, label) + element("dd", {}, value));
  });
  return element(
    "dl",
    { class: brief && !folded && facts.length <= MOST_FIGURES ? "figures" : "facts" },
    terms.join(""),
  );
}

function tableHtml(table: Table, { nextId }: Context): string {
  const { columns, rows, caption } = table;
  const numeric = numericColumns(table);
  const cellHtml = (cell: Cell, column: number): string => {
    const text = formatCell(cell);
    const [, value, interval] = (table.dense && column > 0 ? WITH_ASIDE : WITH_INTERVAL).exec(text) ?? [];
    // An interval may drop beneath its value, where the table would otherwise be too wide.
    if (interval)
      return element(
        "td",
        { class: numeric[column] ? "number estimate" : "estimate" },
        `${textElement("span", {}, value)} ${textElement("span", {}, interval)}`,
      );
    const style = numeric[column] ? "number" : text.length > LONGEST_UNBROKEN ? "prose" : undefined;
    return textElement("td", { class: style }, text);
  };
  const head = columns.map((name, column) =>
    name ? textElement("th", { scope: "col", class: numeric[column] ? "number" : undefined }, name) : "<td></td>",
  );
  const body = rows.slice(0, MOST_ROWS).map((row) => element("tr", {}, row.map(cellHtml).join("")));
  const markup = `<table${table.dense ? ` class="dense${table.transposed ? " transposed" : ""}"` : ""}><thead><tr>${head.join("")}</tr></thead><tbody>${body.join("\n")}</tbody></table>`;
  const cut = rows.length > MOST_ROWS && `The first ${formatNumber(MOST_ROWS)} of ${formatNumber(rows.length)} rows.`;
  const note = [caption, cut].filter(Boolean).join(" ");
  const id = note ? nextId() : undefined;
  const scroller = element("div", { class: "scroll", tabindex: 0, role: "group", "aria-labelledby": id }, markup);
  return element("figure", {}, scroller + (note && textElement("figcaption", { id }, note)));
}

/** A chart wider than half the page is drawn a second time for phones, where shrinking would make its text tiny. */
function chartHtml(chart: Chart, own: number, { nextId }: Context): string {
  const full = own > HALF_WIDTH;
  const draw = (width: number): string => chartToSvg(chart, { width, bare: true, id: nextId() });
  const pictures = full
    ? element("div", { class: "wide" }, draw(own)) + element("div", { class: "narrow" }, draw(HALF_WIDTH))
    : draw(own);
  const title = textElement("p", { class: "chart-title" }, chart.title);
  const caption = chart.caption ? textElement("figcaption", {}, chart.caption) : "";
  return element("figure", { class: full ? "full" : undefined, "data-chart": chart.title }, title + pictures + caption);
}

/** Charts go two to a row. Of an odd number the first has a row to itself, unless that would make it very tall. */
function chartsHtml(charts: Chart[], context: Context): string {
  const squarish = ({ aspect = 0, marks }: Chart): boolean =>
    aspect >= 0.9 || marks.some(({ type }) => type === "cells");
  const figures = charts.map((chart, index) =>
    chartHtml(chart, index === 0 && charts.length % 2 === 1 && !squarish(chart) ? FULL_WIDTH : HALF_WIDTH, context),
  );
  return element("div", { class: "charts" }, figures.join("\n"));
}

function smallChartsHtml(charts: Chart[], context: Context): string {
  return element(
    "div",
    { class: "charts small" },
    charts.map((chart) => chartHtml(chart, SMALL_WIDTH, context)).join("\n"),
  );
}

function besideHtml(table: Table, charts: Chart[], context: Context): string {
  const side = tableHtml(table, context);
  const figures = charts.map((chart) => chartHtml(chart, BESIDE_WIDTH, context));
  return element("div", { class: "beside" }, side + element("div", { class: "charts" }, figures.join("\n")));
}

function blockHtml(block: Block, context: Context): string {
  if (("items" in block && block.items.length === 0) || ("charts" in block && block.charts.length === 0)) return "";
  switch (block.type) {
    case "heading":
      return textElement(context.folded ? "h3" : "h2", {}, block.text);
    case "paragraph":
      return textElement(
        "p",
        { class: block.lead ? (block.text.length > LONGEST_HEADLINE ? "lead long" : "lead") : undefined },
        block.text,
      );
    case "list":
      return listHtml(block.items);
    case "cautions":
      return element(
        "div",
        { class: "cautions", role: "note" },
        `<strong>Read with care</strong>${listHtml(block.items)}`,
      );
    case "facts":
      return factsHtml(block.items, context);
    case "table":
      return tableHtml(block.table, context);
    case "charts":
      if (block.small) return smallChartsHtml(block.charts, context);
      return block.beside ? besideHtml(block.beside, block.charts, context) : chartsHtml(block.charts, context);
    case "code":
      return element("pre", {}, element("code", {}, block.text.trimEnd().split(/\r?\n/).map(escapeText).join("\n")));
    case "details": {
      const inside = block.blocks.map((inner) => blockHtml(inner, { ...context, folded: true }));
      return element("details", {}, textElement("summary", {}, block.summary) + inside.join("\n"));
    }
  }
}

/** A page as one HTML file that holds no script and asks for nothing from outside. */
export function pageToHtml({ title, subtitle, blocks }: Page): string {
  let ids = 0;
  const context = { folded: false, nextId: () => `part-${++ids}` };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<link rel="icon" href="data:,">
${textElement("title", {}, title)}
<style>${pageStyleSheet()}</style>
</head>
<body>
<main>
<header>${textElement("h1", {}, title)}${subtitle ? textElement("p", {}, subtitle) : ""}</header>
${blocks.map((block) => blockHtml(block, context)).join("\n")}
</main>
<footer>Made with epikin ${version}</footer>
</body>
</html>
`;
}
