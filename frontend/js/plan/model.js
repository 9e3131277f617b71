/**
 * A plan as the views need it.
 *
 * What a person can point at or choose is a route, a stop (which knows its `route`) or a place. Each has a `kind`.
 * A route's `calls` are its stops for requests. The two stops of a ride share its `ride`, and are each other's `partner`.
 */

import { located, positionOf } from "../lib/places.js";
import { ROUTE_COLOURS } from "../lib/theme.js";

export const routeOf = (item) => (item?.kind === "route" ? item : (item?.route ?? null));

export const stopOf = (item) => (item?.route ? item : null);

export const socOf = (route, energy) => (100 * energy) / route.battery_kwh;

export const hasBattery = (route) => route.battery_kwh != null;

export const isRefill = ({ kind }) => kind === "charge" || kind === "swap";

const isCall = ({ kind }) => ["delivery", "pickup", "dropoff"].includes(kind);

export const isRequest = (item) => Boolean(item) && (isCall(item) || item.kind === "unserved");

export const indexed = (items) => new Map(items.map((item) => [item.id, item]));

function pairUp(route, rides) {
  const pickups = new Map(route.pickups.map((stop) => [stop.id, stop]));
  for (const dropoff of route.calls.filter(({ kind }) => kind === "dropoff")) {
    const [pickup, ride] = [pickups.get(dropoff.id), rides.get(dropoff.id)];
    Object.assign(pickup, { ride, partner: dropoff });
    Object.assign(dropoff, { ride, partner: pickup, isDropoff: true });
  }
}

function linked(given, index, { sites, rides, hasRides }) {
  const route = { ...given, kind: "route", number: index + 1, hasRides };
  let served = 0;
  route.stops = given.stops.map((stop, order) => ({
    ...stop,
    route,
    order,
    site: isRefill(stop) ? sites.get(stop.id) : null,
    position: positionOf(stop),
    number: isCall(stop) ? ++served : null,
  }));
  route.calls = route.stops.filter(isCall);
  route.pickups = route.calls.filter(({ kind }) => kind === "pickup");
  pairUp(route, rides);
  return route;
}

/**
 * A better plan lists its routes in any order. Each takes over the `slot` of the earlier route with which it shares
 * the most requests, so that colours stay where they were. High slots are given up as routes get fewer, lest two share
 * a colour while another is free.
 */
function assignSlots(routes, earlier) {
  const slotOf = new Map(earlier.flatMap((route) => route.calls.map((stop) => [stop.id, route.slot])));
  const claims = routes.flatMap((route) => {
    const shared = new Map();
    for (const { id } of route.calls) {
      if (slotOf.has(id)) shared.set(slotOf.get(id), (shared.get(slotOf.get(id)) ?? 0) + 1);
    }
    return [...shared].map(([slot, requests]) => ({ route, slot, requests }));
  });
  const slots = Math.max(routes.length, ROUTE_COLOURS);
  const taken = new Set();
  for (const { route, slot } of claims.sort((a, b) => b.requests - a.requests)) {
    if (route.slot === undefined && slot < slots && !taken.has(slot)) taken.add((route.slot = slot));
  }
  let free = 0;
  for (const route of routes) {
    while (taken.has(free)) free++;
    route.slot ??= free++;
    route.colour = route.slot % ROUTE_COLOURS;
  }
}

export function planFrom(details, earlier) {
  const sites = located(details.sites, "site");
  const known = { sites: indexed(sites), rides: indexed(details.passengers), hasRides: details.has_rides };
  const routes = details.routes.map((route, index) => linked(route, index, known));
  assignSlots(routes, earlier?.routes ?? []);
  return {
    onGlobe: details.on_globe,
    hasRides: details.has_rides,
    pickups: routes.flatMap((route) => route.pickups),
    totals: details.totals,
    distances: details.distances,
    warnings: details.warnings,
    routes,
    depots: located(details.depots, "depot"),
    sites,
    unserved: located(details.unserved, "unserved"),
    requests: [],
    spares: details.spare_vehicles ?? [],
  };
}

/** What there is to show before the first plan: the scenario's places, and no `totals`. */
export function planToCome(places) {
  return {
    onGlobe: places.on_globe,
    hasRides: places.has_rides,
    pickups: [],
    totals: null,
    warnings: [],
    routes: [],
    depots: located(places.depots, "depot"),
    sites: located(places.sites, "site"),
    unserved: [],
    requests: located(places.requests, "request"),
  };
}

/**
 * What an item of an earlier plan has become in this one. A request is followed to its new route, and a route to the
 * one that has most of its requests.
 */
export function successor(item, plan) {
  if (!item) return null;
  const withId = (items) => items.find(({ id }) => id === item.id);
  if (item.kind === "depot") return withId(plan.depots) ?? null;
  if (item.kind === "site") return withId(plan.sites) ?? null;
  if (isCall(item) || ["request", "unserved"].includes(item.kind)) {
    const first = withId(plan.routes.flatMap((route) => route.calls)) ?? withId(plan.unserved);
    return (item.isDropoff ? first?.partner : first) ?? null;
  }
  const earlier = new Set(routeOf(item).calls.map(({ id }) => id));
  const shared = plan.routes.map((route) => route.calls.filter(({ id }) => earlier.has(id)).length);
  const sameVehicle = () => plan.routes.find(({ label }) => label === routeOf(item).label);
  const route = earlier.size > 0 ? plan.routes[shared.indexOf(Math.max(1, ...shared))] : sameVehicle();
  return route ? (withId(route.stops.filter(({ kind }) => kind === item.kind)) ?? route) : null;
}
