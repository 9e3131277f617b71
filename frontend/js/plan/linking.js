/** Ties the elements of a list to the routes, stops and places that they stand for. */

import { el, markOnly } from "../lib/dom.js";
import { routeOf } from "./model.js";

export const routeBadge = (route) => el("span", { class: "badge", "data-colour": route.colour }, route.number);

/** Choosing what is already chosen lets go of it: of a stop back to its route, and of anything else entirely. */
export function toggle(store, item) {
  const held = item.kind === "route" ? routeOf(store.chosen) === item : store.chosen === item;
  store.set({ chosen: held ? (item.route ?? null) : item });
}

/** The listeners that make a button point at an item and choose it. */
export function linkTo(store, item) {
  const point = () => store.set({ pointed: item });
  const leave = () => store.set({ pointed: null });
  return {
    onpointerenter: point,
    onpointerleave: leave,
    onfocus: point,
    onblur: leave,
    onclick: () => toggle(store, item),
  };
}

/** Marks the elements of the pointed and the chosen item; `nodeOf(item)` finds them. */
export function markBoth(root, store, nodeOf) {
  markOnly(root, "pointed", nodeOf(store.pointed));
  markOnly(root, "chosen", nodeOf(store.chosen));
}
