/** Two runs side by side. Each side has a store of its own, as the Plan screen's views expect. */

import { api } from "../lib/api.js";
import { byId, fill } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { LARGEST_PAGE } from "../lib/pager.js";
import { createStore } from "../lib/store.js";
import { planFrom } from "../plan/model.js";
import { mountChanges } from "./changes.js";
import { shareColours } from "./colours.js";
import { showFigures } from "./figures.js";
import { mountMaps } from "./maps.js";

const { first, second } = byId("main").dataset;
const MOST_TRIES = 5;

/** With all pages of `requests`, since the maps ring them all. Null if a plan changed between two pages. */
async function loadDifferences() {
  const read = (page) => api.get(`runs/${second}/compare/`, { with: first, page, page_size: LARGEST_PAGE });
  const pages = [await read(1)];
  while (pages.at(-1).requests.next) {
    pages.push(await read(pages.length + 1).catch((error) => (error.status === 404 ? null : Promise.reject(error))));
    if (String(pages.at(-1)?.plan_versions) !== String(pages[0].plan_versions)) return null;
  }
  return { ...pages[0], requests: pages.flatMap(({ requests }) => requests.results) };
}

/** A run that is under way may get a better plan between the calls, and then their routes would not match. */
async function load() {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const [differences, ...details] = await Promise.all([
      loadDifferences(),
      ...[first, second].map((run) => api.get(`runs/${run}/plan/details/`)),
    ]);
    if (details.every((one, side) => one.plan_version === differences?.plan_versions[side]))
      return { differences, plans: details.map((one) => planFrom(one, null)) };
  }
  throw new Error("A plan keeps changing. Reload this page when its run has ended.");
}

function show({ differences, plans }) {
  shareColours(plans, differences.same_vehicle);
  // At no time of day is a vehicle out, so the maps show the routes alone.
  const stores = plans.map(() => createStore({ plan: null, pointed: null, chosen: null, arriving: false, time: -1 }));
  mountMaps(document.querySelectorAll(".map"), stores, differences.requests);
  stores.forEach((store, side) => store.set({ plan: plans[side] }));
  document.querySelectorAll(".distances").forEach((node, side) => fill(node, plans[side].distances.text));
  showFigures(byId("differences"), differences.figures);
  mountChanges(byId("changes"), stores, differences);
  addEventListener("keydown", ({ key }) => key === "Escape" && stores.forEach((store) => store.set({ chosen: null })));
}

load().then(show, (error) => {
  byId("comparison").hidden = true;
  showError(byId("compare-error"), error);
});
