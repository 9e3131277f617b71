/** Depots, sites and requests, as the API gives them, for the map and its tooltips. */

import { amount, clock, count, duration, kwh, number, span } from "./format.js";

export const nameOf = (place) => place.name || place.id;

export const positionOf = (place) => (place.lat == null ? [place.y, place.x] : [place.lat, place.lon]);

function locate(given, kind) {
  const place = { ...given, kind, position: positionOf(given) };
  if (given.dropoff) place.partner = { ...place, isDropoff: true, position: positionOf(given.dropoff), partner: place };
  return place;
}

/** Copies of the places, each with its `kind` and `position`. A ride stands at its pickup; `partner` is its other end. */
export const located = (places, kind) => places.map((place) => locate(place, kind));

/** For a ride's drop-off its pickup, and anything else as it is. */
export const pickupOf = (item) => (item?.isDropoff ? item.partner : item);

/** For either end of a ride both, the pickup first; anything else alone. */
export const endsOf = (item) => (item.partner ? [pickupOf(item), pickupOf(item).partner] : [item]);

export const isSwapStation = (site) => site.swap_min != null;

/** What a site that is open gives: its power, or a swap. */
export const supplyText = (site) =>
  isSwapStation(site) ? `swap in ${amount(site.swap_min, "min")}` : amount(site.power_kw, "kW");

/** A window or opening hours; blank if there is no limit. */
export function windowText(from, to) {
  if (to != null) return from > 0 ? span(from, to) : `by ${clock(to)}`;
  return from > 0 ? `from ${clock(from)}` : "";
}

/** A plain load is counted in places for a ride, and in units for a delivery. */
export const loadText = ({ load = {}, partner }) =>
  Object.entries(load)
    .filter(([, value]) => value > 0)
    .map(([thing, value]) => amount(value, thing || (partner ? "place" : "unit") + (value === 1 ? "" : "s")))
    .join(", ");

const KINDS = { depot: "Depot", site: "Charging site", request: "Request", unserved: "Not served" };

function kindOf(place) {
  if (place.partner) return place.isDropoff ? "Drop-off" : "Pickup";
  if (isSwapStation(place) && !place.opened) return "Swap station";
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
      [place.partner ? "Pickup" : "Window", windowText(place.earliest_min, place.latest_min)],
      ["Drop-off", place.dropoff && windowText(place.dropoff.earliest_min, place.dropoff.latest_min)],
      ["Service", place.service_min && duration(place.service_min)],
      ["Load", loadText(place)],
      ["Candidates", place.candidate_names?.join(", ")],
      ["Build", BUILD.get(place.build)],
      ["Charger", place.charger_name],
      ["Daily cost", place.opened && number(place.daily_cost, 2)],
      ["Power", place.power_kw && amount(place.power_kw, "kW")],
      ["Swap", isSwapStation(place) && amount(place.swap_min, "min")],
      ["Plugs", place.plugs && number(place.plugs)],
      ["Visits", place.visits && `${number(place.visits)}, for ${kwh(place.charged_kwh)}`],
      ["Peak", place.peak_vehicles && `${count(place.peak_vehicles, "vehicle")} at once`],
    ],
  };
}
