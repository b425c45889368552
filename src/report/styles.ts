import { markup } from "../display/markup.js";

/** The report's only style sheet. Charts take their text colour from it. */
export const STYLES = markup`<style>
:root {
  color-scheme: light dark;
  --page: #f4f5f8; --card: #fff; --text: #1b2230; --quiet: #5b6578; --line: #dfe3ea;
  --warning: #fff7e3; --above: 240 138 28; --below: 47 116 208;
}
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #12151c; --card: #1b202a; --text: #e6e9ef; --quiet: #9aa4b6; --line: #303847; --warning: #2e2816; }
}
* { box-sizing: border-box; print-color-adjust: exact; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; max-width: 1120px; margin: auto; padding: 32px 20px; }
section { min-width: 0; padding: 18px 20px; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
h1 { margin: 0; font-size: 32px; line-height: 1.2; letter-spacing: -0.02em; }
h2 { margin: 0 0 10px; font-size: 18px; }
h3 { margin: 12px 0 6px; font-size: 15px; }
p, figure { margin: 4px 0; }
ul { margin: 0; padding: 0; list-style: none; }
small, figcaption, footer, .note { color: var(--quiet); font-size: 13px; font-weight: 400; }
header .note, .input { color: var(--quiet); font-size: 15px; }
summary { margin: 10px 0 6px; color: var(--quiet); cursor: pointer; }
svg { display: block; width: 100%; height: auto; }
dl { display: grid; grid-template-columns: fit-content(45%) 1fr; gap: 3px 16px; margin: 0; }
dd { margin: 0; color: var(--quiet); }
pre { max-height: 16em; margin: 0; padding: 12px; overflow: auto; background: var(--page); border-radius: 6px; font-size: 13px; white-space: pre-wrap; user-select: all; }
.pair { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: 16px; }
.pair > :only-child { grid-column: 1 / -1; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); gap: 12px 24px; }
.charts figure { max-width: 460px; }
.charts svg { font-size: 14px; }
.chips { display: flex; flex-wrap: wrap; gap: 6px; }
.chips li { padding: 2px 10px; background: var(--page); border-radius: 12px; }

#scores ul { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 12px 16px; font-size: 14px; line-height: 1.3; }
#scores b { display: block; font-size: 26px; line-height: 1.25; }
#warnings { background: var(--warning); }
.bullets { padding-left: 18px; list-style: disc; }
#picture svg:has(.cloud:hover) .cloud:not(:hover) { opacity: 0.15; }

#answer h2 { margin-bottom: 4px; font-size: 22px; }
#answer h2::before { content: ""; display: inline-block; width: 0.6em; height: 0.6em; margin-right: 0.4em; background: #d9a21c; border-radius: 3px; }
#answer :is([data-verdict="clear"], [data-verdict="stable"])::before { background: #1fa487; }
#answer :is([data-verdict^="no"], [data-verdict="drifted"])::before { background: #d9485f; }
.groups { display: grid; grid-template-columns: auto 14% 1fr; gap: 8px 12px; margin-top: 14px; }
.groups li { display: grid; grid-column: span 3; grid-template-columns: subgrid; align-items: baseline; }
.groups li > b { white-space: nowrap; }
.groups p { margin: 0; }
.groups em { font-style: normal; font-weight: 600; }
.groups i { display: block; min-width: 2px; height: 0.8em; border-radius: 3px; }
#next p { margin-top: 12px; }

.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(320px, 100%), 1fr)); gap: 12px; margin-top: 12px; }
.roomy { grid-template-columns: repeat(auto-fit, minmax(min(480px, 100%), 1fr)); }
.cards article { padding: 12px 14px; border: 1px solid var(--line); border-radius: 8px; break-inside: avoid; }
.cards h3 { margin: 0; }
.cards h3 small { float: right; line-height: 22px; }
.cards li { display: flex; gap: 8px; align-items: center; justify-content: space-between; margin-top: 8px; font-size: 14px; line-height: 1.3; }
.cards li div { flex: 1; }
.cards li > b { max-width: 35%; text-align: right; }
.cards li small { display: block; font-size: 12px; }
.bar { position: relative; flex: 0 0 28%; height: 12px; background: var(--page); border-radius: 3px; }
.bar i { position: absolute; min-width: 3px; height: 100%; background: var(--own); border-radius: 3px; }
.range::after { content: ""; position: absolute; inset: -3px auto -3px 50%; border-left: 1px solid var(--quiet); }

.scroll { max-height: 520px; margin-top: 10px; overflow: auto; }
table { border-spacing: 2px; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { min-width: 84px; padding: 5px 9px; text-align: right; white-space: nowrap; }
th { position: sticky; top: 0; background: var(--card); }
thead th { z-index: 1; }
th:first-child { left: 0; min-width: 0; text-align: left; }
thead th:first-child { z-index: 2; }
.wide { margin-top: 10px; overflow-x: auto; }
.wide th, .wide td { min-width: 76px; padding: 4px 8px; white-space: normal; overflow-wrap: break-word; line-height: 1.25; }
.wide td, .wide thead th { max-width: 22em; }
.wide tbody th { min-width: min(17em, 36vw); max-width: min(30em, 40vw); font-weight: 400; }
.wide thead th { position: static; }
.wide small { display: block; color: inherit; font-size: 11px; opacity: 0.75; }

@media (max-width: 760px) {
  main { gap: 12px; padding: 20px 10px; }
  section { padding: 14px 12px; }
  h1 { font-size: 25px; }
  .pair { grid-template-columns: minmax(0, 1fr); gap: 12px; }
}
@media (max-width: 480px) { #picture svg, #picture .labels { font-size: 18px; } }
@media (max-width: 480px) { .groups { grid-template-columns: auto 0 1fr; column-gap: 4px; } .groups i { display: none; } }
@media print { .scroll, pre { max-height: none; } }
</style>`;
