"""The look of the drivers' sheets, on a phone and on paper. Files embed it, and the web application serves it."""

STYLE = """
:root {
  color-scheme: light dark;
  --page: #f4f5f6; --surface: #fff; --line: #d5dae0; --text: #1a2027; --muted: #535d68;
  --accent: #0a6d5f; --accent-soft: #e2f2ef;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #101418; --surface: #181d23; --line: #36404b; --text: #e4e8ec; --muted: #a3aeba;
    --accent: #43c6ac; --accent-soft: #15332f;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; background: var(--page); color: var(--text);
  font: 1rem / 1.35 Inter, system-ui, -apple-system, "Segoe UI", Roboto, sans-serif;
  -webkit-text-size-adjust: 100%;
}
h2, p, dl, dd { margin: 0; }
a { color: var(--accent); }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.on-paper { display: none; }
.muted, dt, thead, .note, .number { color: var(--muted); font-size: 0.875rem; }

.sheet { max-width: 44rem; margin: 0 auto 1rem; padding: 1rem 0; background: var(--surface); overflow-wrap: anywhere; }
.sheet > :not(table) { padding: 0 0.75rem; }
h2 { font-size: 1.375rem; }
dl { display: flex; flex-wrap: wrap; gap: 0.375rem 1.25rem; margin: 0.625rem 0 0.875rem; }
dd { font-weight: 600; }
.source { margin-top: 0.625rem; }

table { width: 100%; border-collapse: collapse; }
tr { border-bottom: 1px solid var(--line); break-inside: avoid; }
th, td { padding: 0.625rem 0 0.625rem 0.75rem; font-weight: 400; text-align: left; vertical-align: baseline; }
thead th { padding-block: 0.25rem; }
tr > :last-child { padding-right: 0.75rem; }
tr > :first-child, .battery { width: 1%; white-space: nowrap; font-variant-numeric: tabular-nums; }
.battery { text-align: right; }
.time { font-size: 1.125rem; font-weight: 700; }
.number { display: block; }
.action, .name { font-size: 1.0625rem; }
.note { color: inherit; }
.way { display: flex; flex-wrap: wrap; align-items: baseline; column-gap: 0.75rem; }
.way a { padding: 0.25rem 0; }
.charge, .swap { background: var(--accent-soft); }
.charge .action, .swap .action { color: var(--accent); }

@page { margin: 13mm; }
@media print {
  :root { color-scheme: light; font-size: 13px; }
  body { background: none; }
  .sheet { max-width: none; margin: 0; padding: 0; }
  .sheet + .sheet { break-before: page; }
  .source { break-before: avoid; }
  .on-paper { display: inline; }
  tbody :is(th, td) { padding-block: 0.3rem; }
  .action, .name, .note { display: inline; }
  .action, .note { margin-right: 0.75rem; }
  .note { display: inline-block; }
  .name::after { content: ""; display: block; }
  .way a { padding: 0; color: inherit; text-decoration: none; }
  .number::after {
    content: ""; display: inline-block; width: 0.8em; height: 0.8em; margin-left: 0.4em; border: 1px solid;
  }
  /* Printers leave backgrounds out. */
  .charge, .swap { border: 2px solid var(--text); }
}
"""
