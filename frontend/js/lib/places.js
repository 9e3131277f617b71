/** Depots, sites and requests, as the API gives them, for the map and its tooltips. */

import { amount, clock, count, duration, kwh, number, span } from "./format.js";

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

function kindOf(place) {
  if (!place.candidates?.length) return KINDS[place.kind];
  if (place.opened) return "Built site";
  return place.opened === false ? "Unbuilt site" : "Candidate site";
}

const BUILD = new Map([
  [true, "always"],
  [false, "never"],
]);

export function describePlace(place) {
  return {
    title: nameOf(place),
    note: place.reason ?? `${kindOf(place)} ${place.name ? place.id : ""}`,
    facts: [
      ["Company", place.company],
      ["Open", windowText(place.opens_min, place.closes_min)],
      ["Window", windowText(place.earliest_min, place.latest_min)],
      ["Service", place.service_min && duration(place.service_min)],
      ["Load", loadText(place.load)],
      ["Candidates", place.candidates?.join(", ")],
      ["Build", BUILD.get(place.build)],
      ["Charger", place.charger],
      ["Daily cost", place.opened && number(place.daily_cost, 2)],
      ["Power", place.power_kw && amount(place.power_kw, "kW")],
      ["Plugs", place.plugs && number(place.plugs)],
      ["Visits", place.visits && `${number(place.visits)}, for ${kwh(place.charged_kwh)}`],
      ["Peak", place.peak_vehicles && `${count(place.peak_vehicles, "vehicle")} at once`],
    ],
  };
}
