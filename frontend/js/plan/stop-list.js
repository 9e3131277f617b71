/** The chosen route in full: its figures, and its stops in order. */

import { el, icon } from "../lib/dom.js";
import { factList } from "../lib/facts.js";
import { amount, clock, duration, kwh, number } from "../lib/format.js";
import { loadText, nameOf, windowText } from "../lib/places.js";
import { ENDS, batteryText, chargeText, waitText } from "./describe.js";
import { linkTo } from "./linking.js";
import { hasBattery } from "./model.js";

const REFILLS = { charge: { verb: "Charges", sign: "bolt" }, swap: { verb: "Swaps battery,", sign: "swap" } };

function loadFact({ thing, amount: carried, capacity }) {
  if (carried === 0) return null;
  return capacity == null ? amount(carried, thing) : `${amount(carried)} of ${amount(capacity, thing)}`;
}

export function routeFacts(route) {
  const facts = [
    ["Company", route.company],
    [route.hasRides ? "Peak load" : "Load", route.loads.map(loadFact).filter(Boolean).join(" · ")],
    ["Energy", hasBattery(route) && `${kwh(route.used_kwh)} used · battery ${amount(route.battery_kwh, "kWh")}`],
    ["Time", `${duration(route.end_min - route.start_min)} · ${duration(route.drive_min)} driving`],
    ["Detours", route.excess_ride_min >= 0.5 && `${duration(route.excess_ride_min)} in all`],
    ["Cost", number(route.cost, 2)],
  ];
  return factList(facts, { class: "route-facts" });
}

function noteOf(stop) {
  if (stop.kind === "start") return "Leaves the depot";
  if (stop.kind === "end") return "Ends here";
  const wait = waitText(stop) && `after waiting ${waitText(stop)}`;
  return partsOfNote(stop, wait).filter(Boolean).join(" · ");
}

function partsOfNote(stop, wait) {
  const hours = windowText(stop.earliest_min, stop.latest_min);
  const riders = stop.on_board.length > 0 && `${number(stop.on_board.length)} on board`;
  if (stop.site) return [`${REFILLS[stop.kind].verb} ${chargeText(stop)}`, wait, riders];
  if (!stop.ride) return [hours, wait || loadText(stop)];
  return [`${ENDS[stop.kind]} ${hours}`.trim(), !stop.isDropoff && loadText(stop), wait, riders || "now empty"];
}

export function stopButton(store, stop) {
  const time = stop.kind === "start" ? stop.depart_min : stop.start_min;
  const key = `stop-${stop.kind}-${stop.id}`;
  return el(
    "button",
    { type: "button", class: `stop ${stop.kind}`, "data-key": key, ...linkTo(store, stop) },
    el("span", { class: "stop-time" }, clock(time)),
    el("span", { class: "stop-mark" }, stop.site ? icon(REFILLS[stop.kind].sign) : stop.number),
    el("span", { class: "stop-name clip" }, nameOf(stop)),
    el("span", { class: "stop-battery" }, batteryText(stop)),
    el("span", { class: "stop-note" }, noteOf(stop)),
  );
}
