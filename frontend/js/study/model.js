/** A study's report as the views need it. Ids and company names are users' text, so they are looked up in Maps. */

import { located, nameOf, positionOf } from "../lib/places.js";
import { ROUTE_COLOURS } from "../lib/theme.js";
import { decode } from "../plan/course.js";

export const STATUSES = { opened: "To build", existing: "Existing", rejected: "Rejected" };
const ORDER = Object.keys(STATUSES);

export function reportFrom(given) {
  const chargers = new Map(given.chargers.map((charger) => [charger.id, charger]));
  const colours = new Map(given.shares.map(({ company }, index) => [company, index % ROUTE_COLOURS]));
  const chargerName = (id) => nameOf(chargers.get(id));
  const sites = given.sites.map((site) => ({
    ...site,
    id: site.site,
    opened: site.status === "opened",
    charger_name: site.charger && chargerName(site.charger),
    candidate_names: site.candidates.map(chargerName),
    swap_min: chargers.get(site.charger)?.swap_min ?? null,
  }));
  sites.sort((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status));
  return {
    ...given,
    sites: located(sites, "site"),
    depots: located(given.depots, "depot"),
    chargerName,
    chargerCost: (id) => chargers.get(id).daily_cost,
    colourOf: (company) => colours.get(company),
  };
}

export const routesFrom = (details, report) =>
  details.routes.map(({ company, stops }) => ({
    colour: report.colourOf(company),
    path: stops.flatMap((stop) => [...decode(stop.line ?? ""), positionOf(stop)]),
    customers: stops.filter(({ kind }) => kind === "delivery").map(positionOf),
  }));

/** What is forced, by site: "shut", "open", or "open:" and a charger's id. */
export const forcingOf = (options) =>
  new Map([
    ...Object.entries(options.forced_open).map(([site, charger]) => [site, charger ? `open:${charger}` : "open"]),
    ...options.forced_shut.map((site) => [site, "shut"]),
  ]);

export function optionsOf(forcing) {
  const [shut, open] = [true, false].map((wanted) => [...forcing].filter(([, how]) => (how === "shut") === wanted));
  return {
    forced_open: Object.fromEntries(open.map(([site, how]) => [site, how.slice("open:".length) || null])),
    forced_shut: shut.map(([site]) => site),
  };
}
