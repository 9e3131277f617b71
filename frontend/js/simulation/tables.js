/** The figures of a comparison as tables. */

import { el } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { policyLabel } from "./chart.js";
import { SERIES, policyName, share } from "./words.js";

const SHARES = { write: share, writeSpread: (sd) => number(100 * sd, 1), best: Math.max };
const RATIOS = { write: (value) => number(value, 2), writeSpread: (sd) => number(sd, 2), best: Math.min };

export const ACCEPTANCE = [
  { key: "acceptance", title: "Bookings accepted", ...SHARES },
  { key: "served_share", title: "All rides served", ...SHARES },
];
export const INFORMATION = [{ key: "value_of_information", title: "Cost over the cost with hindsight", ...RATIOS }];

const column = (text, attributes) => el("th", { scope: "col", class: "number", ...attributes }, text);
const rowHeading = (content) => el("th", { scope: "row" }, content);
const figureCell = (...content) => el("td", { class: "number" }, content);

function scrolling(name, head, body) {
  const table = el("table", { class: "table", "aria-label": name }, el("thead", {}, head), el("tbody", {}, body));
  return el("div", { class: "sideways", tabindex: 0, role: "group", "aria-label": name, "data-key": name }, table);
}

/** The best of a row is in bold, unless all read alike. */
function measureCells(row, policies, { key, write, writeSpread, best }) {
  const spreads = policies.map((policy) => row.policies[policy][key]);
  const means = spreads.filter(Boolean).map(({ mean }) => mean);
  const winning = new Set(means.map(write)).size > 1 && write(best(...means));
  return spreads.map((spread) => {
    if (!spread) return figureCell("–");
    const mean = write(spread.mean);
    return figureCell(
      el(mean === winning ? "strong" : "span", {}, mean),
      spread.sd != null && el("small", { class: "muted" }, ` ± ${writeSpread(spread.sd)}`),
    );
  });
}

export function measuresTable({ varies, rows }, policies, measures) {
  const { title, heading, label } = SERIES[varies];
  const head = [
    el(
      "tr",
      {},
      column(heading, { rowspan: 2, class: null }),
      column("Seeds", { rowspan: 2 }),
      measures.map((measure) => column(measure.title, { colspan: policies.length, class: "measure" })),
    ),
    el(
      "tr",
      {},
      measures.map(() => policies.map((policy) => column(policyName(policy)))),
    ),
  ];
  const line = (row) =>
    el(
      "tr",
      {},
      rowHeading(label(row)),
      figureCell(number(row.seeds)),
      measures.map((measure) => measureCells(row, policies, measure)),
    );
  return scrolling(`${measures[0].title}, ${title.toLowerCase()}`, head, rows.map(line));
}

export function answersTable({ policies, answer_times: times }) {
  const columns = { answer_median_ms: "Half within", answer_p95_ms: "95% within", answer_max_ms: "Slowest" };
  const time = (ms) => figureCell(ms == null ? "–" : `${number(ms, ms < 10 ? 1 : 0)} ms`);
  const line = (policy) =>
    el(
      "tr",
      {},
      rowHeading(policyLabel(policy)),
      Object.keys(columns).map((key) => time(times[policy][key])),
    );
  const headings = Object.values(columns).map((text) => column(text));
  return scrolling("Answer times", el("tr", {}, column("Policy", { class: null }), headings), policies.map(line));
}
