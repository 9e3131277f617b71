/** The sites that the plan builds or uses, with the most vehicles that each has at once. */

import { el, fill, keepingFocus, reveal } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { nameOf, supplyText } from "../lib/places.js";
import { linkTo, markBoth } from "./linking.js";

function chargerText(site) {
  const charger = site.charger_name ?? supplyText(site);
  return site.opened ? `${charger} · ${number(site.daily_cost, 2)} a day` : charger;
}

function siteRow(store, site) {
  const name = el(
    "button",
    { type: "button", class: "site-name", "data-key": site.id, ...linkTo(store, site) },
    el("strong", { class: "clip" }, nameOf(site)),
    el("span", { class: "muted clip" }, chargerText(site)),
  );
  const isShort = site.plugs !== null && site.peak_vehicles > site.plugs;
  return el(
    "tr",
    {},
    el("th", { scope: "row" }, name),
    el("td", { class: "number" }, number(site.visits)),
    el("td", { class: "number" }, number(site.charged_kwh, site.charged_kwh < 100 ? 1 : 0)),
    el(
      "td",
      { class: isShort ? "number short" : "number", title: isShort && "More vehicles at once than plugs" },
      isShort && "! ",
      number(site.peak_vehicles),
    ),
    el("td", { class: "number" }, site.plugs === null ? "–" : number(site.plugs)),
  );
}

function tally(sites) {
  const candidates = sites.filter((site) => site.candidates.length > 0);
  const used = `${number(sites.filter((site) => site.visits).length)} in use`;
  if (candidates.length === 0) return used;
  const built = candidates.filter((site) => site.opened).length;
  return `${used}, ${number(built)} of ${count(candidates.length, "candidate")} built`;
}

export function mountSiteTable(fold, store) {
  const body = fold.querySelector("tbody");
  const pane = fold.querySelector(".site-scroller");
  let rows = new Map();

  store.watch(["plan"], () => {
    const { sites } = store.plan;
    rows = new Map(sites.filter((site) => site.visits || site.opened).map((site) => [site, siteRow(store, site)]));
    fold.hidden = rows.size === 0;
    fill(fold.querySelector("summary .muted"), tally(sites));
    keepingFocus(body, () => fill(body, [...rows.values()]));
  });
  store.watch(["plan", "pointed", "chosen"], () => markBoth(body, store, (item) => rows.get(item?.site ?? item)));
  store.watch(["chosen"], () => {
    if (!store.arriving) reveal(pane, rows.get(store.chosen), pane.querySelector("thead").offsetHeight);
  });
}
