/** Lays out the verdict, the charts and the tables, anew with each finished day. */

import { byId, el, fill, keepingFocus } from "../lib/dom.js";
import { acceptanceChart, acceptanceScale } from "./chart.js";
import { ACCEPTANCE, INFORMATION, answersTable, measuresTable } from "./tables.js";
import { SERIES } from "./words.js";

const SPREAD_NOTE =
  "Means over the seeds. The ± and the chart's lines are one standard deviation; the best is in bold.";
const INFORMATION_NOTE =
  "1.10 means that the day cost 10% more than with every ride known in advance. " +
  "A ride that is not served counts as a trip of its own from a depot.";
const ANSWERS_NOTE = "From the call to the yes or no. The first two columns are means over the days.";

const panel = (title, subtitle, body, note) =>
  el(
    "section",
    { class: "panel", "aria-label": title },
    el("div", { class: "panel-head" }, el("h2", {}, title), el("span", { class: "muted" }, subtitle)),
    body,
    el("p", { class: "comparison-note muted" }, note),
  );

function panels(results) {
  const { policies, tables } = results;
  const scale = acceptanceScale(tables);
  const series = (table) => {
    const { title, fixed } = SERIES[table.varies];
    const views = [acceptanceChart(table, policies, scale), measuresTable(table, policies, ACCEPTANCE)];
    return panel(title, fixed(table.rows[0]), el("div", { class: "chart-and-table" }, views), SPREAD_NOTE);
  };
  const information = tables.map((table) => measuresTable(table, policies, INFORMATION));
  return [
    tables.map(series),
    el(
      "div",
      { class: "comparison-pair" },
      panel("Value of information", "what late notice costs", information, INFORMATION_NOTE),
      panel("Answer times", "", answersTable(results), ANSWERS_NOTE),
    ),
  ];
}

export function mountResults(root, store) {
  const scrollers = () => [...root.querySelectorAll(".sideways")];
  store.watch(["results"], () => {
    const { results } = store;
    byId("verdict").hidden = !results.verdict;
    fill(byId("verdict"), results.verdict?.sentence);
    const scrolled = scrollers().map((scroller) => scroller.scrollLeft);
    keepingFocus(root, () => fill(root, panels(results)));
    scrollers().forEach((scroller, index) => (scroller.scrollLeft = scrolled[index] ?? 0));
  });
}
