import { html } from './html.js';

// The page has no size of its own, so it prints on A4 and Letter alike. Nothing depends on a printed background.
export const STYLE = html`<style>
:root { --ink: #1c2530; --quiet: #5a6673; --rule: #d5dae0; --accent: #1f4e79; color-scheme: light; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 14px/1.4 "Segoe UI", "Helvetica Neue", Roboto, Arial, "Liberation Sans", sans-serif; background: #eef0f3; }
body { max-width: 68rem; margin: 1.5rem auto; padding: 2.5rem 3rem; background: #fff; color: var(--ink);
  box-shadow: 0 1px 4px #0002; font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.15; color: var(--accent); }
h2 { margin: 1.7rem 0 .5rem; font-size: 1.25rem; color: var(--accent); break-after: avoid; }
h3 { margin: 0 auto 0 0; font-size: 1.2rem; }
h2 span, h3 span { margin-left: .5rem; font-size: .93rem; font-weight: 400; color: var(--quiet); }
h3 span { font-size: 1.05rem; color: inherit; }
p { margin: .25rem 0; }
a { color: inherit; font-weight: 700; text-decoration-color: var(--rule); }
code { display: inline-block; font: .93em ui-monospace, Consolas, "Liberation Mono", monospace; }
small { display: block; font-size: .88rem; }
small, .quiet, dt, figcaption, footer { color: var(--quiet); }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 .9rem; margin: 0; font-size: .9rem; align-content: start; }
dd { margin: 0; white-space: pre-line; }
.ok, .corrected { color: #17693a; }
.low { color: #a85400; }
.high, .failed, .altered, .overloaded, .misdescribed, .stop, .work, .open { color: #b3202c; }
.doubt, .losing, .set, .doubtful, .conflict, .clash, .clock { color: #6b3fa0; }
.due, .mild { color: var(--accent); }
.none, .missed, .incomplete, .unmeasured { color: #4a5866; }
.zero { color: #77828e; }
.title { display: grid; grid-template-columns: 1fr 1fr; gap: 1.5rem; padding-bottom: .9rem; border-bottom: 2px solid var(--accent); }
.title p { font-size: 1.2rem; }
.tiles { display: flex; gap: .6rem; }
.tiles hr { margin: 0 .4rem; border: 0; border-left: 1px solid var(--rule); }
.tiles div { flex: 1; padding: .5rem .8rem; border: 1px solid var(--rule); border-top: 3px solid; border-radius: 3px; }
.tiles .zero { border-top-color: var(--rule); }
.tiles b { display: block; font-size: 1.9rem; line-height: 1.15; }
.integrity { margin-top: .8rem; padding: .5rem .8rem; font-size: .9rem; background: #f4f6f8; border-radius: 3px; }
.failed { font-size: 1.05rem; background: #fdf0f1; border: 2px solid; }
.badge { padding: .05rem .5rem; font-size: .88rem; font-weight: 600; white-space: nowrap; border: 1px solid; border-radius: 1rem; }
table { width: 100%; border-collapse: collapse; }
th { font-size: .85rem; font-weight: 600; text-align: left; white-space: pre; color: var(--quiet); border-bottom: 1px solid var(--quiet); }
td { vertical-align: baseline; border-bottom: 1px solid var(--rule); }
th, td { padding: .28rem .9rem .28rem 0; }
th:last-child, td:last-child { padding-right: 0; }
tr, .drive, footer { break-inside: avoid; }
.exceptions td:first-child { width: 23%; }
.results td:first-child { width: 27%; }
.results td:first-child small { display: inline-block; }
.results .badge { display: inline-block; margin-block: 1px; padding-block: 0; }
.finding { display: grid; grid-template-columns: 11.4rem 1fr; justify-items: start; align-items: baseline; padding: .1rem 0; }
.results td:nth-child(n + 2):not(:nth-child(6)), .earlier td:nth-child(-n + 4), .void td:nth-child(-n + 3):not(:nth-child(2)) { white-space: nowrap; }
.results :is(th, td):nth-child(n + 3):nth-child(-n + 5) { text-align: right; }
.drive { margin-bottom: .7rem; padding: .6rem .9rem; border: 1px solid var(--rule); border-radius: 4px; }
.drive header { display: flex; gap: .4rem; align-items: baseline; }
.readings td { vertical-align: middle; padding-block: .15rem; }
.readings td:first-child { width: 6%; }
.readings td:nth-child(2), .readings td:nth-child(3) { width: 32%; }
.readings small { display: inline-block; }
.earlier { font-size: .9rem; }
.earlier td { padding-block: .05rem; border: 0; }
.evidence { display: flex; flex-wrap: wrap; gap: .4rem 2%; margin-block: .35rem; }
.evidence figure { width: 32%; }
.evidence figure:only-of-type { width: 27%; }
.evidence > div { flex: 1 1 60%; min-width: 0; }
.sources { margin-bottom: 0; font-size: .85rem; color: var(--quiet); }
figure { margin: 0; }
figcaption { font-size: .85rem; font-weight: 600; }
svg { display: block; width: 100%; overflow: visible; }
svg text { font-size: 8.5px; fill: var(--quiet); }
svg path { fill: none; }
svg .grid { stroke: #e4e8ec; stroke-width: .6; }
svg .axis { stroke: #98a2ad; stroke-width: .7; }
svg .band { fill: #17693a24; stroke: #17693a; stroke-width: .5; }
svg .plain { stroke: none; }
svg .history, svg .whisker { stroke: var(--quiet); stroke-width: .9; }
svg .trace { stroke: var(--accent); stroke-width: .6; stroke-linejoin: round; }
svg .marker { fill: var(--ink); font-weight: 700; }
circle.left { fill: currentColor; }
circle.found { fill: #fff; stroke: currentColor; stroke-width: 1.2; }
footer { margin-top: 1.7rem; padding-top: .5rem; font-size: .88rem; border-top: 1px solid var(--rule); }
@page {
  margin: 12mm 13mm 14mm;
  @bottom-left { content: "Belt tension audit"; font: 8pt sans-serif; color: #5a6673; }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; color: #5a6673; }
}
@media print {
  html { font-size: 8.2pt; background: none; }
  body { max-width: none; margin: 0; padding: 0 1px; box-shadow: none; }
  a { text-decoration: none; }
}
@media screen and (max-width: 760px) {
  body { margin: 0; padding: 1rem; }
  .title, .finding { grid-template-columns: 1fr; }
  .tiles { flex-wrap: wrap; }
  .tiles div { flex-basis: 28%; }
  .tiles hr { display: none; }
  .evidence figure, .evidence figure:only-of-type { width: 100%; }
  table { display: block; overflow-x: auto; overflow-wrap: normal; }
}
</style>`;
