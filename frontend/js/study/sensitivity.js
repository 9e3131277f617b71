/** The sensitivity chart, and under each of its bars what is built in that case. */

import { byId, el, fill } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { nameOf } from "../lib/places.js";
import { aside, heading, money, NOTHING, rowHeading } from "./cells.js";
import { changeBar } from "./charts.js";

function caseHeading(report, { price_factor: factor }) {
  if (factor === null) return heading(["Without it", aside("not on offer")]);
  const price = money(factor * report.chargerCost(report.charger));
  const change = factor === 1 ? "As planned" : `${factor > 1 ? "+" : "−"}${number(100 * Math.abs(factor - 1))}%`;
  return heading([change, aside(`${price} a day`)]);
}

function chartRow({ sensitivity, cost, groups }) {
  // A plan that leaves more requests out does less work, so its cost says nothing.
  const left = (one) => one.unserved - groups.at(-1).unserved;
  const changes = sensitivity.map((one) => (left(one) === 0 ? Math.round(100 * (one.cost - cost)) / 100 : 0));
  const range = [Math.min(0, ...changes), Math.max(0.01, ...changes)];
  const text = (one, change) => {
    if (left(one) !== 0) return `${number(one.unserved)} not served`;
    return change > 0 ? `+${money(change)}` : money(change);
  };
  const bar = (one, index) => el("td", {}, changeBar(changes[index], text(one, changes[index]), range));
  return el("tr", { class: "chart-row" }, rowHeading("Change in the daily cost"), sensitivity.map(bar));
}

function siteRow(report, site) {
  const cell = ({ opened }) => {
    const charger = opened.find((opening) => opening.site === site.id)?.charger ?? null;
    const text = charger === null ? NOTHING : report.chargerName(charger);
    return charger === site.charger ? el("td", {}, text) : el("td", { class: "differs" }, charger ? text : "not built");
  };
  return el("tr", {}, rowHeading(nameOf(site)), report.sensitivity.map(cell));
}

export function mountSensitivity(table, store) {
  store.watch(["report"], () => {
    const { report } = store;
    const { sensitivity, charger, sites } = report;
    byId("sensitivity-panel").hidden = charger === null;
    if (charger === null) return;
    const everBuilt = sites.filter(({ id }) =>
      sensitivity.some(({ opened }) => opened.some(({ site }) => site === id)),
    );
    const total = (one) => el("td", {}, money(one.cost), aside(count(one.vehicles, "vehicle")));
    const headings = sensitivity.map((one) => caseHeading(report, one));
    fill(
      table,
      el("thead", {}, el("tr", {}, heading(`Price of ${report.chargerName(charger)}`), headings)),
      el(
        "tbody",
        {},
        chartRow(report),
        el("tr", {}, rowHeading("Daily cost"), sensitivity.map(total)),
        everBuilt.map((site) => siteRow(report, site)),
      ),
    );
  });
}
