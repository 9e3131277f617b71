/** Who pays what, under both splits, and the cost of each group of companies that lies behind that. */

import { byId, el, fill } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { aside, figureCell, figureHeading, heading, money, rowHeading, swatch } from "./cells.js";

const SPLITS = { shapley: "Split by Shapley values", energy: "Split by energy drawn" };
const SUMMED = ["alone_cost", "route_cost"].concat(
  Object.keys(SPLITS).flatMap((split) => ["cost", "site_cost", "saving"].map((part) => `${split}_${part}`)),
);

function savingCell(saving, alone) {
  const share = saving != null && alone > 0 && `${number((100 * saving) / alone, 1).replace("-", "−")}%`;
  return figureCell(el("span", { class: saving <= -0.005 ? "short" : null }, money(saving)), aside(share));
}

function cells(share, splits) {
  const error = (split) => split === "shapley" && share.shapley_error != null && `± ${money(share.shapley_error)}`;
  return [
    figureCell(money(share.alone_cost), share.shortfall && el("span", { class: "aside short" }, "not all served")),
    figureCell(money(share.route_cost)),
    splits.map((split) => [
      el("td", { class: "number divide" }, el("strong", {}, money(share[`${split}_site_cost`]))),
      figureCell(money(share[`${split}_cost`]), aside(error(split))),
      savingCell(share[`${split}_saving`], share.alone_cost),
    ]),
  ];
}

function totalOf(shares) {
  const sum = (name) => (shares.some((one) => one[name] === null) ? null : shares.reduce((a, b) => a + b[name], 0));
  return Object.fromEntries(SUMMED.map((name) => [name, sum(name)]));
}

function sharesTable(report) {
  const splits = report.why_no_shapley ? ["energy"] : ["shapley", "energy"];
  const over = splits.map((split) => el("th", { scope: "colgroup", colspan: 3, class: "divide" }, SPLITS[split]));
  const under = splits.map(() => [
    heading("Toward the sites", { class: "number divide" }),
    ["Pays in all", "Saves"].map(figureHeading),
  ]);
  const row = (share) => el("tr", {}, rowHeading(swatch(report, share.company), share.company), cells(share, splits));
  return [
    el(
      "thead",
      {},
      el("tr", {}, el("td", { colspan: 3 }), over),
      el("tr", {}, heading("Company"), ["Cost alone", "Own routes"].map(figureHeading), under),
    ),
    el("tbody", {}, report.shares.map(row)),
    el("tfoot", {}, el("tr", {}, rowHeading("All"), cells(totalOf(report.shares), splits))),
  ];
}

function notes({ shares, why_no_shapley: whyNot }) {
  const isSampled = shares.some((share) => share.shapley_error !== null);
  const isPaid = shares.some((share) => share.shapley_site_cost <= -0.005);
  return [
    whyNot ? el("p", { class: "notice" }, whyNot) : null,
    el(
      "p",
      { class: "muted" },
      "Each company runs and pays for its own routes. ",
      !whyNot && "Its Shapley value is what it adds to the cost, averaged over the orders in which all could join. ",
      isSampled && "With this many companies the orders are sampled, and ± is the standard error. ",
      isPaid && "A negative amount toward the sites is paid to the company by the others. ",
      "By energy, each new site is paid for in proportion to the kWh drawn there.",
    ),
  ];
}

function groupsTable({ groups, shares }) {
  const alone = new Map(shares.map((share) => [share.company, share.alone_cost]));
  const row = ({ companies, cost, opened, vehicles, unserved }) => {
    const saving = companies.reduce((sum, company) => sum + alone.get(company), -cost);
    return el(
      "tr",
      {},
      rowHeading(companies.join(" + "), unserved > 0 && el("span", { class: "aside short" }, `${unserved} not served`)),
      [number(opened.length), number(vehicles), money(cost)].map((text) => figureCell(text)),
      figureCell(money(companies.length > 1 && !unserved ? saving : null)),
    );
  };
  const figures = ["New sites", "Vehicles", "Cost", "Saves"].map(figureHeading);
  return [el("thead", {}, el("tr", {}, heading("Group"), figures)), el("tbody", {}, groups.map(row))];
}

export function mountShares(store) {
  store.watch(["report"], () => {
    const { report } = store;
    for (const panel of ["shares-panel", "groups-panel"]) byId(panel).hidden = report.shares.length === 1;
    fill(byId("shares"), sharesTable(report));
    fill(byId("share-notes"), notes(report));
    fill(byId("groups"), groupsTable(report));
    fill(
      byId("company-legend"),
      report.shares.map(({ company }) => el("li", {}, swatch(report, company), el("span", { class: "clip" }, company))),
    );
  });
}
