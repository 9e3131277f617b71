/** The Plan screen's map, with what only a live day has: the caller's two places, and what stands still or is out. */

import { positionOf } from "../lib/places.js";
import { token } from "../lib/theme.js";
import { CanvasLayer } from "../map/canvas-layer.js";
import { drawEnd, drawMarked } from "../map/rides.js";
import * as symbols from "../map/symbols.js";
import { mountMap } from "../plan/map-view.js";
import { isOut } from "./model.js";

const LABEL_BELOW_PX = 6;

function paintPins(context, { pickup, dropoff }, at) {
  const first = pickup && { position: positionOf(pickup) };
  const second = dropoff && { position: positionOf(dropoff), isDropoff: true };
  if (first && second) [first.partner, second.partner] = [second, first];
  const ends = [first, second].filter(Boolean);
  for (const end of ends) drawEnd(context, at(end), end, token("accent"), 6);
  if (ends.length > 0) drawMarked(context, ends[0], at);
}

function paintOutages(context, { plan, time }, at) {
  const label = (point) => symbols.drawLabel(context, point.add([0, LABEL_BELOW_PX]), "Out of service");
  for (const site of plan.sites.filter((one) => isOut(one, time))) {
    symbols.drawUnserved(context, at(site));
    label(at(site));
  }
  for (const route of plan.routes.filter(({ halted }) => halted)) {
    const point = at(route.stops.at(-1));
    symbols.drawVehicle(context, point, token("danger"), String(route.number), {});
    label(point);
  }
}

function extend(map, store, pick) {
  const at = ({ position }) => map.latLngToContainerPoint(position);
  const isPicking = () => store.side === "book" && store.aim !== null;
  const outages = new CanvasLayer("outage", (context) => paintOutages(context, store, at)).addTo(map);
  const pins = new CanvasLayer("pin", (context) => store.side === "book" && paintPins(context, store.pins, at)).addTo(
    map,
  );
  const showAim = () => map.getContainer().classList.toggle("picking", isPicking());
  store.watch(["plan", "time"], () => outages.redraw());
  store.watch(["pins", "side"], () => pins.redraw());
  store.watch(["aim", "side"], showAim);
  showAim();

  // Such a click is not meant for whatever lies there. While `arriving`, no view moves or scrolls to a choice.
  map.on("preclick", () => isPicking() && store.set({ arriving: true }));
  map.on("click", ({ latlng }) => {
    if (!isPicking()) return;
    store.set({ chosen: null });
    store.set({ arriving: false });
    pick(store.plan.onGlobe ? { lat: latlng.lat, lon: latlng.wrap().lng } : { x: latlng.lng, y: latlng.lat });
  });
}

/** `pick` gets each place that is clicked while the booking form waits for one. */
export function mountBoardMap(container, store, pick) {
  mountMap(container, store, (map) => extend(map, store, pick));
}
