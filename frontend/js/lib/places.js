/** Depots, sites and requests, as the API gives them, for the map and its tooltips. */

import { amount, clock, duration, kwh, number, span } from "./format.js";

export const nameOf = (place) => place.name || place.id;

export const positionOf = (place) => (place.lat == null ? [place.y, place.x] : [place.lat, place.lon]);

/** Copies of the places, each with its `kind` and its `position` on the map. */
export const located = (places, kind) => places.map((place) => ({ ...place, kind, position: positionOf(place) }));

/** A window or opening hours; blank if there is no limit. */
export function windowText(from, to) {
  if (to != null) return from > 0 ? span(from, to) : `by ${clock(to)}`;
  return from > 0 ? `from ${clock(from)}` : "";
}

export const loadText = (load = {}) =>
  Object.entries(load)
    .filter(([, value]) => value > 0)
    .map(([thing, value]) => amount(value, thing || (value === 1 ? "unit" : "units")))
    .join(", ");

const KINDS = { depot: "Depot", site: "Charging site", request: "Request", unserved: "Not served" };

export function describePlace(place) {
  return {
    title: nameOf(place),
    note: place.reason ?? `${KINDS[place.kind]} ${place.name ? place.id : ""}`,
    facts: [
      ["Company", place.company],
      ["Open", windowText(place.opens_min, place.closes_min)],
      ["Window", windowText(place.earliest_min, place.latest_min)],
      ["Service", place.service_min && duration(place.service_min)],
      ["Load", loadText(place.load)],
      ["Power", place.power_kw && amount(place.power_kw, "kW")],
      ["Plugs", place.plugs && number(place.plugs)],
      ["Visits", place.visits && `${number(place.visits)}, for ${kwh(place.charged_kwh)}`],
    ],
  };
}
