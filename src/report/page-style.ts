import { chartStyleSheet, chartVariables } from "./svg/theme.ts";

const LIGHT = "--accent:#0068a3;--panel:#f4f6f8;--caution:#fff7e3;--caution-edge:#c98a00;";
const DARK = "--accent:#6db8f2;--panel:#1e232a;--caution:#2b2413;--caution-edge:#d9a62e;";

const RULES = `
*{box-sizing:border-box}
html{-webkit-text-size-adjust:100%;text-size-adjust:100%}
body{margin:0;background:var(--chart-paper);color:var(--chart-ink);overflow-wrap:break-word;
  font:16px/1.55 system-ui,-apple-system,"Segoe UI",Roboto,"Helvetica Neue",Arial,sans-serif}
main,footer{max-width:888px;margin:0 auto;padding:0 24px}
header{padding:32px 0 14px;margin-bottom:18px;border-bottom:2px solid var(--chart-ink)}
header p{margin:8px 0 0;color:var(--chart-label)}
h1{margin:0;font-size:1.85rem;line-height:1.2;letter-spacing:-.015em}
h2{margin:44px 0 12px;font-size:1.25rem;line-height:1.3;letter-spacing:-.01em}
h3{margin:24px 0 8px;font-size:1rem}
header+h2{margin-top:0}
p,ul{margin:12px 0;max-width:46em}
ul{padding-left:1.2em}
li{margin:6px 0}
li::marker{color:var(--chart-muted)}
footer{margin-top:48px;margin-bottom:40px;font-size:.8rem;color:var(--chart-label)}
.cautions{margin:20px 0;padding:12px 18px;background:var(--caution);border-left:4px solid var(--caution-edge);
  border-radius:0 6px 6px 0;font-size:.94rem}
.cautions ul{margin:4px 0 0;max-width:none}
dl{margin:20px 0}
dt{color:var(--chart-label)}
dd{margin:0;min-width:0;overflow-wrap:anywhere}
.figures{display:grid;grid-template-columns:repeat(auto-fit,minmax(150px,1fr));gap:10px}
.figures div{padding:10px 14px;background:var(--panel);border-radius:6px}
.figures dt{font-size:.82rem;line-height:1.35}
.figures dd{font-size:1.15rem;font-weight:600;line-height:1.4}
.figures span{display:block;font-size:.82rem;font-weight:400;color:var(--chart-label)}
.facts div{display:grid;grid-template-columns:minmax(0,1fr) minmax(0,2.4fr);gap:0 20px;padding:6px 0;
  border-bottom:1px solid var(--chart-grid);font-size:.94rem}
figure{margin:22px 0;min-width:0}
figcaption{margin:6px 0 0;max-width:none;font-size:.84rem;line-height:1.45;color:var(--chart-label)}
.scroll{overflow-x:auto;
  background:linear-gradient(to left,var(--chart-paper) 40%,transparent) right/48px 100% no-repeat local,
    linear-gradient(to left,var(--chart-muted),transparent) right/10px 100% no-repeat scroll}
table{min-width:55%;border-collapse:collapse;font-size:.9rem;line-height:1.4;font-variant-numeric:tabular-nums}
th,td{padding:7px 10px;text-align:left;vertical-align:top;border-bottom:1px solid var(--chart-grid)}
th{vertical-align:bottom;font-size:.82rem;font-weight:600;color:var(--chart-label);border-color:var(--chart-muted)}
tr>:first-child{padding-left:0}
tr>:last-child{padding-right:0}
.number{text-align:right}
td{white-space:nowrap}
td.estimate{white-space:normal}
.estimate span{white-space:nowrap}
.estimate span+span{font-size:.88em;color:var(--chart-label)}
td.prose{min-width:13em;white-space:normal}
.dense{width:100%;font-size:.82rem;line-height:1.3}
.dense th,.dense td{padding-block:5px;padding-inline:6px}
.dense td:not(.number){white-space:normal}
.dense td:first-child{font-weight:600}
.dense tr>:first-child{padding-left:0}
.dense td.prose{min-width:8em}
.dense .estimate span{display:block}
.transposed .estimate span{white-space:normal}
.transposed.dense td:first-child{width:22%}
.charts{display:grid;grid-template-columns:1fr 1fr;gap:30px 40px;margin:26px 0}
.charts figure{margin:0}
.charts .full{grid-column:1/-1}
.charts.small{grid-template-columns:repeat(auto-fill,minmax(min(180px,45%),1fr));gap:20px 22px}
.small .chart-title{margin:0;font-size:.88rem}
.lead{font-size:1.3rem;font-weight:600;line-height:1.35}
.lead.long{max-width:none;font-size:1.08rem;line-height:1.45}
.beside{display:grid;grid-template-columns:minmax(0,310fr) minmax(0,500fr);gap:0 30px;margin:18px 0}
.beside figure,.beside .charts{gap:6px;margin:0}
.beside table{width:100%}
.beside td:first-child{min-width:0;white-space:normal}
.beside td:last-child{font-weight:600}
header+ul{max-width:none}
.chart-title{margin:0 0 6px;max-width:none;font-weight:600;font-size:.97rem;line-height:1.35}
svg{display:block;width:100%;height:auto}
.narrow{display:none}
pre{margin:14px 0;padding:12px 14px;background:var(--panel);border-radius:6px;white-space:pre-wrap;overflow-wrap:anywhere;
  font:.83rem/1.5 ui-monospace,"SF Mono",Menlo,Consolas,monospace}
details{margin:14px 0 0;padding-top:12px;border-top:1px solid var(--chart-grid)}
summary{cursor:pointer;font-weight:600;color:var(--accent)}
:focus-visible{outline:2px solid var(--accent);outline-offset:2px}
@media screen and (max-width:700px){
  main,footer{padding:0 14px}
  header{padding-top:26px}
  h1{font-size:1.45rem}
  h2{margin-top:34px}
  table{min-width:100%;font-size:.84rem}
  th,td{padding:6px}
  .estimate span{display:block}
  tr:has(.estimate)>:first-child{min-width:6.5em;white-space:normal}
  .charts{grid-template-columns:minmax(0,500px)}
  .beside{grid-template-columns:minmax(0,1fr);gap:20px}
  .lead{font-size:1.15rem}
  .wide{display:none}
  .narrow{display:block}
  .facts div{grid-template-columns:minmax(0,1fr) minmax(0,1.5fr);gap:0 12px}
}
@page{margin:16mm}
@media print{
  html{font-size:13px}
  body{font-size:1rem;print-color-adjust:exact;-webkit-print-color-adjust:exact}
  main,footer{max-width:none;padding:0}
  header{padding-top:0}
  h2,h3,summary{break-after:avoid}
  .charts figure,tr,dl div,.cautions{break-inside:avoid}
  .charts.small{grid-template-columns:repeat(4,minmax(0,1fr));gap:12px}
  .scroll{overflow:visible;background:none}
  td{white-space:normal}
  th,td{padding:4px 6px}
  details::details-content{display:block;content-visibility:visible}
  summary{list-style:none;color:inherit}
}`;

/** The style sheet of a report: light or dark as the reader's system is, and always light in print. */
export function pageStyleSheet(): string {
  return [
    `:root{color-scheme:light;${LIGHT}${chartVariables("light")}}`,
    `@media screen and (prefers-color-scheme:dark){:root{color-scheme:dark;${DARK}${chartVariables("dark")}}}`,
    chartStyleSheet(),
    RULES,
  ].join("\n");
}
