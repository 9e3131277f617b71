/** One lane for each vehicle. */

import { byId, el, fill, keepingFocus, markOnly, reveal } from "../lib/dom.js";
import { percent } from "../lib/format.js";
import { endsOf, pickupOf } from "../lib/places.js";
import { hideTip, showTip } from "../lib/tip.js";
import { describe, routeTitle } from "./describe.js";
import { laneDrawing, stopAt, stopFrame, swapSigns } from "./lane.js";
import { linkTo, markBoth, routeBadge, toggle } from "./linking.js";
import { hasBattery, routeOf, socOf, stopOf } from "./model.js";
import { vehicleAt } from "./motion.js";
import { riderBand } from "./riders.js";

const REACH_PX = 5;

/** The bars of a route's rides are added to `allBars`, by their pickups. */
function track(store, route, allBars) {
  const { from, to } = store.day;
  const { band, bars = [] } = route.pickups.length > 0 ? riderBand(route, store.day) : {};
  const node = el("div", { class: "lane-track" }, laneDrawing(route, store.day), swapSigns(route, store.day), band);
  for (const [pickup, bar] of bars) allBars.set(pickup, bar);

  function itemAt({ clientX, target }) {
    const rider = route.pickups.find((pickup) => bars.get(pickup).contains(target));
    if (rider) return rider;
    const { left, width } = node.getBoundingClientRect();
    const minutesAPixel = (to - from) / width;
    return stopAt(route, from + (clientX - left) * minutesAPixel, REACH_PX * minutesAPixel) ?? route;
  }

  node.addEventListener("pointermove", (event) => {
    store.set({ pointed: itemAt(event) });
    showTip(describe(store.pointed), event);
  });
  node.addEventListener("pointerleave", () => store.set({ pointed: null }));
  node.addEventListener("click", (event) => toggle(store, itemAt(event)));
  return node;
}

function lane(store, route, bars) {
  const name = {
    type: "button",
    class: "lane-name",
    title: routeTitle(route),
    "data-key": `lane-${route.slot}`,
  };
  return el(
    "li",
    { class: "lane", "data-colour": route.colour },
    el("button", { ...name, ...linkTo(store, route) }, routeBadge(route), el("span", { class: "clip" }, route.label)),
    track(store, route, bars),
    el("span", { class: "lane-now" }),
    el("span", { class: "lane-lowest" }, hasBattery(route) && percent(socOf(route, route.lowest_kwh))),
  );
}

export function mountTimeline(root, store) {
  const list = byId("lanes");
  const scroller = byId("lane-scroller");
  let lanes = new Map();
  let bars = new Map();

  store.watch(["plan"], () => {
    const { routes } = store.plan;
    bars = new Map();
    lanes = new Map(routes.map((route) => [route, lane(store, route, bars)]));
    root.classList.toggle("no-routes", routes.length === 0);
    root.classList.toggle("no-battery", !routes.some(hasBattery));
    root.classList.toggle("no-swaps", !routes.some((route) => route.swaps > 0));
    keepingFocus(list, () => fill(list, [...lanes.values()]));
  });

  store.watch(["plan", "pointed", "chosen"], () => {
    markBoth(list, store, (item) => lanes.get(routeOf(item)));
    const ridden = [store.chosen, store.pointed].map((item) => bars.get(pickupOf(item)));
    markOnly(list, "marked", ridden);
    for (const frame of list.querySelectorAll(".lane-frame")) frame.remove();
    for (const stop of new Set([store.chosen, store.pointed].filter(stopOf).flatMap(endsOf))) {
      lanes.get(stop.route).querySelector("svg").append(stopFrame(stop));
    }
  });

  store.watch(["chosen"], () => {
    if (!store.arriving) reveal(scroller, lanes.get(routeOf(store.chosen)), byId("time-axis").offsetHeight);
  });

  store.watch(["plan", "time"], () => {
    for (const [route, node] of lanes) {
      const text = hasBattery(route) ? percent(socOf(route, vehicleAt(route, store.time).kwh)) : "";
      const cell = node.querySelector(".lane-now");
      if (cell.textContent !== text) cell.textContent = text;
    }
  });

  store.watch(["pointed"], () => store.pointed || hideTip());
}
