/** Routes and stops in words, for tooltips and lists. */

import { clock, count, duration, km, kwh, percent, span } from "../lib/format.js";
import { describePlace, loadText, nameOf, windowText } from "../lib/places.js";
import { hasBattery, socOf, stopOf } from "./model.js";

export const routeTitle = (route) => `Route ${route.number}, ${route.label}`;

/** Shorter waits round to nothing on a clock. */
export const waitText = (stop) =>
  stop.start_min - stop.arrive_min >= 0.5 ? duration(stop.start_min - stop.arrive_min) : "";

export function batteryText({ route, kind, arrive_kwh: before, depart_kwh: after }) {
  if (!hasBattery(route)) return "";
  const level = (energy) => percent(socOf(route, energy));
  return kind === "charge" ? `${level(before)} → ${level(after)}` : level(after);
}

export const chargeText = (stop) =>
  `${duration(stop.depart_min - stop.start_min)}, +${kwh(stop.depart_kwh - stop.arrive_kwh)}`;

function describeStop(stop) {
  const { kind } = stop;
  return {
    title: nameOf(stop),
    note: routeTitle(stop.route) + (stop.number ? ` · stop ${stop.number}` : ""),
    facts: [
      ["Arrives", kind !== "start" && clock(stop.arrive_min)],
      ["Waits", kind !== "start" && waitText(stop)],
      ["Charges", kind === "charge" && chargeText(stop)],
      ["Leaves", kind !== "end" && clock(stop.depart_min)],
      [kind === "delivery" ? "Window" : "Open", windowText(stop.earliest_min, stop.latest_min)],
      ["Load", loadText(stop.load)],
      ["Battery", batteryText(stop)],
    ],
  };
}

function describeRoute(route) {
  return {
    title: routeTitle(route),
    facts: [
      ["Out", span(route.start_min, route.end_min)],
      ["Serves", count(route.served, "stop")],
      ["Drives", km(route.km)],
      ["Charges", route.charge_stops && `${count(route.charge_stops, "time")}, ${duration(route.charge_min)}`],
    ],
  };
}

export function describe(item) {
  if (item.kind === "route") return describeRoute(item);
  return stopOf(item) ? describeStop(item) : describePlace(item);
}
