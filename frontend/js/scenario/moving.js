/** Saves the new place of a marker that was dragged, and offers to take that back. */

import { api } from "../lib/api.js";
import { byId, el, fill } from "../lib/dom.js";
import { showError } from "../lib/faults.js";
import { nameOf } from "../lib/places.js";
import { tableOf } from "./columns.js";

/** About a metre, in degrees and in km. */
const DECIMALS = { globe: 5, plane: 3 };

/** Gives `move(end, from)`. `changed()` reads the scenario again, which also puts back a marker that was refused. */
export function createMover(store, scenarioId, drafts, changed) {
  const undo = byId("undo-move");
  let last = null;
  // After any other change, the row may be gone or may have been given another place.
  store.watch(["scenario"], () => (undo.hidden = store.scenario.revision !== last?.revision));

  async function save(end, position, news) {
    const axes = store.places.onGlobe ? ["lat", "lon"] : ["y", "x"];
    const prefix = end.isDropoff ? "dropoff_" : "";
    const cells = Object.fromEntries(axes.map((axis, index) => [prefix + axis, String(position[index])]));
    await drafts.settled();
    const path = `scenarios/${scenarioId}/tables/${tableOf(end)}/${end.key}/`;
    const refusal = await api.patch(path, { cells }).then(
      () => null,
      (error) => error,
    );
    await changed();
    if (refusal) showError(byId("page-error"), refusal);
    else fill(byId("saved"), el("span", {}, news));
    return !refusal;
  }

  undo.addEventListener("click", () => {
    undo.hidden = true;
    byId("map").focus();
    save(last.end, last.from, "Moved back");
  });

  return async (end, from) => {
    const decimals = store.places.onGlobe ? DECIMALS.globe : DECIMALS.plane;
    const to = end.position.map((value) => value.toFixed(decimals));
    const travel = store.scenario.counts.travel > 0 ? "; its rows in Travel stay as they were" : "";
    if (!(await save(end, to, `Moved ${nameOf(end)}${travel}`))) return;
    last = { end, from, revision: store.scenario.revision };
    undo.hidden = false;
  };
}
