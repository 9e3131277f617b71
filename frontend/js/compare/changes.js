/** The requests that the two plans treat differently, a page at a time. */

import { byId, el, fill, markOnly } from "../lib/dom.js";
import { pageOf, renderPager } from "../lib/pager.js";
import { nameOf } from "../lib/places.js";
import { changedText } from "../plan/differences.js";
import { linkTo, routeBadge } from "../plan/linking.js";
import { isRequest } from "../plan/model.js";

function whereabouts(place, plan) {
  if (!place) return el("td", { class: "muted" }, "Not in the scenario");
  if (place.route === null) return el("td", { class: "short" }, "Not served");
  return el("td", {}, routeBadge(plan.routes[place.route]), place.label);
}

function changeRow(request, stores) {
  const places = [request.first, request.second];
  const side = request.second ? 1 : 0;
  const { plan } = stores[side];
  const item = (plan.routes[places[side].route]?.calls ?? plan.unserved).find(({ id }) => id === request.id);
  const { onfocus, onblur, ...pointer } = linkTo(stores[side], item);
  return el(
    "tr",
    pointer,
    el("th", { scope: "row" }, el("button", { type: "button", class: "clip", onfocus, onblur }, nameOf(request))),
    places.map((place, index) => whereabouts(place, stores[index].plan)),
  );
}

export function mountChanges(table, stores, { requests, changed }) {
  let rows = new Map();

  function mark() {
    for (const name of ["pointed", "chosen"]) {
      const item = stores.map((store) => store[name]).find(Boolean);
      markOnly(table, name, isRequest(item) && rows.get(item.id));
    }
  }

  function turnTo(page) {
    const shown = pageOf(requests, page);
    rows = new Map(shown.map((request) => [request.id, changeRow(request, stores)]));
    fill(table.tBodies[0], [...rows.values()]);
    table.parentElement.scrollTop = 0;
    renderPager(byId("changes-pager"), page, requests.length, turnTo);
    mark();
  }

  fill(byId("changes-title"), changedText(changed));
  fill(byId("changes-note"), requests.length > 0 && "ringed on the maps");
  table.hidden = requests.length === 0;
  byId("no-changes").hidden = requests.length > 0;
  for (const store of stores) store.watch(["pointed", "chosen"], mark);
  turnTo(1);
}
