/** Routes and stops in words, for tooltips and lists. */

import { clock, count, duration, km, kwh, percent, span } from "../lib/format.js";
import { describePlace, loadText, nameOf, windowText } from "../lib/places.js";
import { hasBattery, isRefill, socOf, stopOf } from "./model.js";

export const routeTitle = (route) => `Route ${route.number}, ${route.label}`;

/** Shorter waits round to nothing on a clock. */
export const waitText = (stop) =>
  stop.start_min - stop.arrive_min >= 0.5 ? duration(stop.start_min - stop.arrive_min) : "";

export function batteryText({ route, kind, arrive_kwh: before, depart_kwh: after }) {
  if (!hasBattery(route)) return "";
  const level = (energy) => percent(socOf(route, energy));
  return isRefill({ kind }) ? `${level(before)} → ${level(after)}` : level(after);
}

export const chargeText = (stop) =>
  `${duration(stop.depart_min - stop.start_min)}, +${kwh(stop.depart_kwh - stop.arrive_kwh)}`;

export function servedText({ hasRides, served }) {
  if (served === 0) return "empty run";
  return count(served, hasRides ? "ride" : "stop");
}

const MOST_NAMED_RIDERS = 8;
export const ENDS = { pickup: "Pickup", dropoff: "Drop-off" };

function ridersText({ on_board: riders }) {
  const more = riders.length - MOST_NAMED_RIDERS;
  return riders.slice(0, MOST_NAMED_RIDERS).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function rideFacts(ride) {
  if (!ride) return [];
  return [
    ["Ride", `${span(ride.pickup_min, ride.dropoff_min)}, ${duration(ride.ride_min)} on board`],
    ["Detour", ride.excess_min >= 0.5 ? duration(ride.excess_min) : "none"],
    ["Ride limit", ride.limit_min !== null && duration(ride.limit_min)],
  ];
}

function describeStop(stop) {
  const { kind } = stop;
  return {
    title: nameOf(stop),
    note: [ENDS[kind], routeTitle(stop.route), stop.number && `stop ${stop.number}`].filter(Boolean).join(" · "),
    facts: [
      ["Arrives", kind !== "start" && clock(stop.arrive_min)],
      ["Waits", kind !== "start" && waitText(stop)],
      ["Charges", kind === "charge" && chargeText(stop)],
      ["Swaps", kind === "swap" && chargeText(stop)],
      ["Leaves", kind !== "end" && clock(stop.depart_min)],
      [stop.number ? "Window" : "Open", windowText(stop.earliest_min, stop.latest_min)],
      ["Load", loadText(stop)],
      ...rideFacts(stop.ride),
      ["Leaves with", ridersText(stop)],
      ["Battery", batteryText(stop)],
    ],
  };
}

const pluggedMin = ({ stops }) =>
  stops.reduce((sum, stop) => sum + (stop.kind === "charge" ? stop.depart_min - stop.start_min : 0), 0);

function describeRoute(route) {
  return {
    title: routeTitle(route),
    facts: [
      ["Out", span(route.start_min, route.end_min)],
      ["Serves", servedText(route)],
      ["Drives", km(route.km)],
      ["Charges", route.charge_stops && `${count(route.charge_stops, "time")}, ${duration(pluggedMin(route))}`],
      ["Swaps", route.swaps && count(route.swaps, "time")],
    ],
  };
}

export function describe(item) {
  if (item.kind === "route") return describeRoute(item);
  return stopOf(item) ? describeStop(item) : describePlace(item);
}
