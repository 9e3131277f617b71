/** The routes, of which the chosen one is unfolded. */

import { el, fill, icon, keepingFocus, reveal } from "../lib/dom.js";
import { count, isNextDay, km, span } from "../lib/format.js";
import { endsOf } from "../lib/places.js";
import { servedText } from "./describe.js";
import { linkTo, markBoth, routeBadge } from "./linking.js";
import { indexOf } from "./locks.js";
import { routeOf } from "./model.js";
import { routeFacts, stopButton } from "./stop-list.js";

function tally(symbol, times, noun) {
  const label = count(times, noun);
  return times > 0 && el("span", { role: "img", title: label, "aria-label": label }, icon(symbol), times);
}

function routeButton(store, route) {
  return el(
    "button",
    {
      type: "button",
      class: "route-head",
      "aria-expanded": "false",
      "data-key": `route-${route.slot}`,
      ...linkTo(store, route),
    },
    routeBadge(route),
    el("strong", { class: "clip" }, route.label),
    el("span", { class: "route-km" }, el("span", { class: "route-lock" }), km(route.km)),
    el("span", { class: "muted" }, `${span(route.start_min, route.end_min)} · ${servedText(route)}`),
    route.charge_stops + route.swaps > 0 &&
      el(
        "span",
        { class: "route-charges" },
        tally("bolt", route.charge_stops, "charging stop"),
        tally("swap", route.swaps, "battery swap"),
      ),
  );
}

export function mountRouteList(list, store) {
  let buttons = new Map();
  let unfolded = null;

  const remember = (item, button) => buttons.set(item, button).get(item);

  function unfold() {
    const route = routeOf(store.chosen);
    if (route === unfolded) return;
    const body = list.querySelector(".route-body");
    if (body?.contains(document.activeElement)) buttons.get(unfolded).focus();
    body?.remove();
    buttons.get(unfolded)?.setAttribute("aria-expanded", "false");
    for (const stop of unfolded?.stops ?? []) buttons.delete(stop);
    unfolded = route;
    if (!route) return;
    const stops = route.stops.map((stop) => el("li", {}, remember(stop, stopButton(store, stop))));
    buttons.get(route).setAttribute("aria-expanded", "true");
    buttons
      .get(route)
      .after(
        el(
          "div",
          { class: "route-body" },
          routeFacts(route),
          el("ol", { class: isNextDay(route.end_min) && "overnight", "aria-label": "Stops" }, stops),
        ),
      );
  }

  function render() {
    const { scrollTop } = list;
    const row = (route) =>
      el("li", { class: "route", "data-colour": route.colour }, remember(route, routeButton(store, route)));
    buttons = new Map();
    fill(list, store.plan.routes.map(row));
    unfold();
    list.scrollTop = scrollTop;
  }

  store.watch(["plan"], () => keepingFocus(list, render));
  store.watch(["plan", "locked"], () => {
    for (const route of store.plan.routes) {
      const isLocked = store.locked.has(indexOf(route));
      fill(buttons.get(route).querySelector(".route-lock"), isLocked && "Locked");
    }
  });
  store.watch(["chosen", "side"], () => {
    if (store.arriving) return;
    unfold();
    const button = buttons.get(store.chosen);
    if (store.chosen?.kind === "route") reveal(list, button.parentElement);
    else reveal(list, button, buttons.get(unfolded)?.offsetHeight);
  });
  store.watch(["plan", "pointed", "chosen"], () =>
    markBoth(list, store, (item) =>
      buttons.has(item) ? endsOf(item).map((end) => buttons.get(end)) : buttons.get(routeOf(item)),
    ),
  );
}
