/** Which mark a site gets. One that exists is round, or a hexagon if it swaps batteries, and a candidate is a diamond. */

import { isSwapStation } from "../lib/places.js";
import * as symbols from "./symbols.js";

const MOST_LABELLED = 40;

const marks = {
  used: (context, point, dot) => symbols.drawSite(context, point, true, dot),
  unused: (context, point, dot) => symbols.drawSite(context, point, false, dot),
  swap: (context, point, dot) => symbols.drawSite(context, point, true, dot, true),
  unusedSwap: (context, point, dot) => symbols.drawSite(context, point, false, dot, true),
  builtSwap: (context, point, dot) => symbols.drawCandidate(context, point, "built", dot, true),
  built: (context, point, dot) => symbols.drawCandidate(context, point, "built", dot),
  undecided: (context, point, dot) => symbols.drawCandidate(context, point, "undecided", dot),
  unbuilt: (context, point, dot) => symbols.drawCandidate(context, point, "unbuilt", dot),
};

const BEFORE_A_PLAN = {
  used: "Charging site",
  swap: "Swap station",
  undecided: "Candidate",
  built: "Must be built",
  unbuilt: "Ruled out",
};
const IN_A_PLAN = {
  used: "Charging",
  swap: "Battery swap",
  unused: "Unused site",
  unusedSwap: "Unused swap station",
  built: "Built",
  builtSwap: "Built to swap",
  unbuilt: "Not built",
};

/** Only the sites of a plan have `visits` and `opened`. */
const isPlanned = (site) => "visits" in site;

function markOf(site) {
  if (isSwapStation(site)) {
    if (site.candidates.length > 0) return "builtSwap";
    return site.visits === 0 ? "unusedSwap" : "swap";
  }
  if (site.candidates.length === 0) return site.visits === 0 ? "unused" : "used";
  const built = isPlanned(site) ? site.opened : site.build;
  if (built === null) return "undecided";
  return built ? "built" : "unbuilt";
}

/** Faint sites belong under the routes, and the others over them. */
export const isFaint = (site) => ["unused", "unusedSwap", "unbuilt"].includes(markOf(site));

export const drawSiteMark = (context, point, site, dot) => marks[markOf(site)](context, point, dot);

/** Names the charger of each built site, unless they would crowd the map. `at` gives a site's point. */
export function drawChargerLabels(context, sites, at) {
  const built = sites.filter((site) => site.opened);
  if (built.length <= MOST_LABELLED) for (const site of built) symbols.drawLabel(context, at(site), site.charger_name);
}

/** The legend's entries for the marks that these sites have. */
export function siteLegend(sites) {
  const shown = new Set(sites.map(markOf));
  return Object.entries(sites.some(isPlanned) ? IN_A_PLAN : BEFORE_A_PLAN)
    .filter(([mark]) => shown.has(mark))
    .map(([mark, label]) => [label, marks[mark]]);
}
