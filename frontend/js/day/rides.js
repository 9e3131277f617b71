/** The day's rides, and calling one off. */

import { ask } from "../lib/dialog.js";
import { byId, el, fill, keepingFocus } from "../lib/dom.js";
import { clock } from "../lib/format.js";
import { lastPage, pageOf, renderPager } from "../lib/pager.js";
import { windowText } from "../lib/places.js";
import { linkTo, routeBadge } from "../plan/linking.js";
import { isOwed, rideTitle, statusAt } from "./model.js";

const STATUSES = {
  planned: ["", "Planned"],
  on_board: ["info", "On board"],
  done: ["", "Done"],
  unplaced: ["error", "No vehicle"],
  stranded: ["error", "Stranded"],
  settled: ["", "Stranded, dealt with"],
  refused: ["warning", "Refused"],
  cancelled: ["", "Cancelled"],
  no_show: ["", "No-show"],
};
const OPEN = ["planned", "on_board", "unplaced", "stranded"];

export function askToCallOff(kind, ride, calls) {
  const [title, confirm] =
    kind === "no_show" ? ["Did nobody board?", "Report no-show"] : ["Cancel this ride?", "Cancel ride"];
  const body = el("p", {}, `Ride ${rideTitle(ride.request)} is taken out of the day. This cannot be undone.`);
  return ask({ title, body, confirm, danger: true, act: () => calls.report({ kind, ride: ride.id }) });
}

function action(ride, status, calls) {
  if (!OPEN.includes(status)) return null;
  const [kind, text] = status === "on_board" ? ["no_show", "No-show"] : ["cancellation", "Cancel"];
  const named = { "aria-label": `${text}: ride ${ride.id}`, "data-key": `off-${ride.id}` };
  return el(
    "button",
    { type: "button", class: "link while-running", ...named, onclick: () => askToCallOff(kind, ride, calls) },
    text,
  );
}

function item(ride, status, end, store, calls) {
  const { request } = ride;
  const [tone, text] = STATUSES[status];
  const promised = windowText(request.earliest_min, request.latest_min);
  const planned = ride.vehicle && `${clock(ride.pickup_min)} → ${clock(ride.dropoff_min)}`;
  const name = [end?.route && routeBadge(end.route), el("span", { class: "clip" }, rideTitle(request))];
  return el(
    "li",
    { class: "ride" },
    end
      ? el("button", { type: "button", class: "ride-name", "data-key": `ride-${ride.id}`, ...linkTo(store, end) }, name)
      : el("span", { class: "ride-name" }, name),
    el("span", { class: `status ${tone}` }, text),
    el(
      "span",
      { class: "muted" },
      [planned, promised && `pickup ${promised}`, ride.reason].filter(Boolean).join(" · "),
    ),
    action(ride, status, calls),
  );
}

export function mountRides(root, store, calls) {
  const [search, which, list] = ["input", "select", "ul"].map((tag) => root.querySelector(tag));
  let page = 1;
  let shown = {};

  function wanted() {
    const { plan, time } = store;
    const words = search.value.trim().toLowerCase();
    const text = (ride) => `${rideTitle(ride.request)} ${plan.vehicles.get(ride.vehicle)?.name ?? ""}`.toLowerCase();
    const order = (ride) => (isOwed(ride) ? -1 : (ride.pickup_min ?? ride.request.earliest_min));
    return [...plan.rides.values()]
      .filter((ride) => (which.value === "all" || OPEN.includes(statusAt(ride, time))) && text(ride).includes(words))
      .sort((a, b) => order(a) - order(b));
  }

  function render(toPage = page) {
    const { plan, time } = store;
    if (!plan || store.side !== "rides") return;
    const all = wanted();
    page = Math.min(toPage, lastPage(all.length));
    const rides = pageOf(all, page);
    const summary = JSON.stringify([all.length, rides.map((ride) => [ride.id, statusAt(ride, time)])]);
    if (shown.plan === plan && shown.summary === summary) return;
    shown = { plan, summary };
    const ends = new Map([...plan.pickups, ...plan.unserved].map((end) => [end.id, end]));
    const items = rides.map((ride) => item(ride, statusAt(ride, time), ends.get(ride.id), store, calls));
    keepingFocus(list, () => fill(list, items.length > 0 ? items : el("li", { class: "empty" }, "No such rides.")));
    renderPager(byId("ride-pager"), page, all.length, render);
  }

  for (const control of [search, which]) control.addEventListener("input", () => render(1));
  store.watch(["plan", "time", "side"], () => render());
}
