/**
 * A plan as the views need it.
 *
 * What a person can point at or choose is a route, a stop (which knows its `route`) or a place. Each has a `kind`.
 */

import { located, positionOf } from "../lib/places.js";
import { ROUTE_COLOURS } from "../lib/theme.js";

export const routeOf = (item) => (item?.kind === "route" ? item : (item?.route ?? null));

export const stopOf = (item) => (item?.route ? item : null);

export const socOf = (route, energy) => (100 * energy) / route.battery_kwh;

export const hasBattery = (route) => route.battery_kwh != null;

function linked(given, index, sites) {
  const route = { ...given, kind: "route", number: index + 1 };
  let served = 0;
  route.stops = given.stops.map((stop, order) => ({
    ...stop,
    route,
    order,
    site: stop.kind === "charge" ? sites.get(stop.id) : null,
    position: positionOf(stop),
    number: stop.kind === "delivery" ? ++served : null,
  }));
  route.deliveries = route.stops.filter((stop) => stop.kind === "delivery");
  return route;
}

/**
 * A better plan lists its routes in any order. Each takes over the `slot` of the earlier route with which it shares
 * the most requests, so that colours stay where they were. High slots are given up as routes get fewer, lest two share
 * a colour while another is free.
 */
function assignSlots(routes, earlier) {
  const slotOf = new Map(earlier.flatMap((route) => route.deliveries.map((stop) => [stop.id, route.slot])));
  const claims = routes.flatMap((route) => {
    const shared = new Map();
    for (const { id } of route.deliveries) {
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
  const sitesById = new Map(sites.map((site) => [site.id, site]));
  const routes = details.routes.map((route, index) => linked(route, index, sitesById));
  assignSlots(routes, earlier?.routes ?? []);
  return {
    onGlobe: details.on_globe,
    totals: details.totals,
    warnings: details.warnings,
    routes,
    depots: located(details.depots, "depot"),
    sites,
    unserved: located(details.unserved, "unserved"),
    requests: [],
  };
}

/** What there is to show before the first plan: the scenario's places, and no `totals`. */
export function planToCome(places) {
  return {
    onGlobe: places.on_globe,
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
  if (["delivery", "request", "unserved"].includes(item.kind)) {
    return withId(plan.routes.flatMap((route) => route.deliveries)) ?? withId(plan.unserved) ?? null;
  }
  const earlier = new Set(routeOf(item).deliveries.map(({ id }) => id));
  const shared = plan.routes.map((route) => route.deliveries.filter(({ id }) => earlier.has(id)).length);
  const route = plan.routes[shared.indexOf(Math.max(1, ...shared))];
  return route ? (withId(route.stops.filter(({ kind }) => kind === item.kind)) ?? route) : null;
}
