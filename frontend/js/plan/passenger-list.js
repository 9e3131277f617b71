/** The rides that are served, a page at a time, to search and to sort. A row stands for its ride's pickup. */

import { byId, el, fill, keepingFocus, reveal } from "../lib/dom.js";
import { clock, number } from "../lib/format.js";
import { lastPage, pageOf, renderPager } from "../lib/pager.js";
import { loadText, nameOf, pickupOf } from "../lib/places.js";
import { linkTo, markBoth, routeBadge } from "./linking.js";

/** The earliest pickups come first, but the longest rides and detours. */
const ORDERS = {
  pickup: (a, b) => a.ride.pickup_min - b.ride.pickup_min,
  ride: (a, b) => b.ride.ride_min - a.ride.ride_min,
  detour: (a, b) => b.ride.excess_min - a.ride.excess_min,
};

const matches = (pickup, text) =>
  [pickup.id, pickup.name, pickup.route.label, loadText(pickup)].some((one) => one.toLowerCase().includes(text));

function passengerRow(store, pickup) {
  const { ride, route } = pickup;
  const { onfocus, onblur, ...pointer } = linkTo(store, pickup);
  const name = el(
    "button",
    { type: "button", class: "passenger-name", title: nameOf(pickup), "data-key": pickup.id, onfocus, onblur },
    routeBadge(route),
    el("strong", { class: "clip" }, nameOf(pickup)),
    el("span", { class: "muted clip" }, [pickup.name && pickup.id, loadText(pickup)].filter(Boolean).join(" · ")),
  );
  const cell = (value, note) => el("td", { class: "number" }, value, note && el("small", { class: "muted" }, note));
  return el(
    "tr",
    pointer,
    el("th", { scope: "row" }, name),
    cell(clock(ride.pickup_min), `→ ${clock(ride.dropoff_min)}`),
    cell(number(ride.ride_min), ride.limit_min !== null && `of ${number(ride.limit_min)}`),
    cell(ride.excess_min >= 0.5 ? `+${number(ride.excess_min)}` : "–"),
  );
}

export function mountPassengerList(root, store) {
  const body = root.querySelector("tbody");
  const pane = root.querySelector(".passenger-scroller");
  const search = root.querySelector("input");
  const headings = [...root.querySelectorAll("[data-order]")];
  let [order, page, listed, rows] = ["pickup", 1, [], new Map()];

  const rowOf = (item) => rows.get(pickupOf(item));
  const mark = () => markBoth(body, store, rowOf);

  function turnTo(wanted) {
    if (wanted !== page) pane.scrollTop = 0;
    page = Math.min(wanted, lastPage(listed.length));
    const shown = pageOf(listed, page);
    rows = new Map(shown.map((pickup) => [pickup, passengerRow(store, pickup)]));
    keepingFocus(body, () => fill(body, [...rows.values()]));
    renderPager(byId("passenger-pager"), page, listed.length, turnTo);
    mark();
  }

  function list(wanted) {
    const text = search.value.trim().toLowerCase();
    listed = store.plan.pickups.filter((pickup) => matches(pickup, text)).sort(ORDERS[order]);
    byId("no-passengers").hidden = listed.length > 0;
    fill(byId("no-passengers"), text ? `No ride that is served matches “${search.value}”.` : "No ride is served.");
    turnTo(wanted);
  }

  function sortBy(heading) {
    order = heading.dataset.order;
    for (const other of headings) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", order === "pickup" ? "ascending" : "descending");
    pane.scrollTop = 0;
    list(1);
  }

  for (const heading of headings) heading.addEventListener("click", () => sortBy(heading));
  search.addEventListener("input", () => list(1));
  store.watch(["plan"], () => list(page));
  store.watch(["pointed", "chosen"], mark);
  store.watch(["chosen", "side"], () => {
    const index = listed.indexOf(pickupOf(store.chosen));
    if (store.arriving || index < 0) return;
    if (!rowOf(store.chosen)) turnTo(lastPage(index + 1));
    reveal(pane, rowOf(store.chosen), pane.querySelector("thead").offsetHeight);
  });
}
