/** A field for one end of a ride. It takes coordinates, or the name of a place that the day knows. */

import { el, fill } from "../lib/dom.js";
import { nameOf } from "../lib/places.js";
import { rideTitle } from "./model.js";

const MOST_SUGGESTIONS = 30;
const PAIR = /^\s*(-?\d+(?:\.\d+)?)\s*[,; ]\s*(-?\d+(?:\.\d+)?)\s*$/;

const known = new WeakMap();

function placesOf(plan) {
  if (!known.has(plan)) {
    const names = [...plan.depots, ...plan.sites].map(nameOf);
    const fixed = [...plan.depots, ...plan.sites].map((place, index) => {
      const { lat, lon, x, y, id, kind } = place;
      const isShared = names.indexOf(names[index]) !== names.lastIndexOf(names[index]);
      return [isShared ? `${names[index]} (${kind} ${id})` : names[index], plan.onGlobe ? { lat, lon } : { x, y }];
    });
    const ends = [...plan.rides.values()].flatMap(({ request }) => [
      [`Pickup of ${rideTitle(request)}`, request.pickup],
      [`Drop-off of ${rideTitle(request)}`, request.dropoff],
    ]);
    known.set(plan, new Map([...fixed, ...ends]));
  }
  return known.get(plan);
}

/** The place that a text stands for, or null. */
export function placeOf(text, plan) {
  const pair = text.match(PAIR)?.slice(1).map(Number);
  if (pair) return plan.onGlobe ? { lat: pair[0], lon: pair[1] } : { x: pair[0], y: pair[1] };
  const wanted = text.trim().toLowerCase();
  return [...placesOf(plan)].find(([name]) => name.toLowerCase() === wanted)?.[1] ?? null;
}

/** To about a metre. */
export const placeText = ({ lat, lon, x, y }) =>
  (lat == null ? [x.toFixed(3), y.toFixed(3)] : [lat.toFixed(5), lon.toFixed(5)]).map(Number).join(", ");

export function mountPlaceField(input, store) {
  function suggest() {
    const wanted = input.value.trim().toLowerCase();
    const names = [...placesOf(store.plan).keys()].filter((name) => name.toLowerCase().includes(wanted));
    fill(
      input.list,
      names.slice(0, MOST_SUGGESTIONS).map((value) => el("option", { value })),
    );
  }
  input.addEventListener("input", suggest);
  input.addEventListener("focus", () => {
    suggest();
    store.set({ aim: input.name });
  });
}
