/** Which routes are locked, by their indices. A new run takes the locks over from the one that it was made from. */

import { byId, fill } from "../lib/dom.js";
import { isActive } from "../lib/runs.js";
import { routeOf } from "./model.js";
import { onLetter } from "./shortcuts.js";

/** Routes change places for as long as the search goes on. */
export const isEditable = ({ run }) => Boolean(run?.figures) && !isActive(run);

export const indexOf = (route) => route.number - 1;

export function setLock(store, route, isLocked) {
  const locked = new Set(store.locked);
  if (isLocked) locked.add(indexOf(route));
  else locked.delete(indexOf(route));
  store.set({ locked });
}

export function mountLocks(store) {
  const label = byId("lock");
  const box = label.querySelector("input");
  box.addEventListener("change", () => setLock(store, routeOf(store.chosen), box.checked));
  onLetter("l", () => label.hidden || box.click());

  store.watch(["run"], () => isEditable(store) && store.set({ locked: new Set(store.run.origin?.locked) }));
  store.watch(["run", "chosen", "locked"], () => {
    const route = routeOf(store.chosen);
    label.hidden = !route || !isEditable(store);
    if (label.hidden) return;
    box.checked = store.locked.has(indexOf(route));
    fill(label.querySelector("span"), `Lock the route of ${route.label}`);
  });
}
