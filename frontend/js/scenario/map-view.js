/** The scenario's places on the map. */

import { describePlace, endsOf, located, nameOf, pickupOf } from "../lib/places.js";
import { CanvasLayer } from "../map/canvas-layer.js";
import { createMap } from "../map/create.js";
import { setLegend } from "../map/legend.js";
import { followPointer, nearest } from "../map/pointer.js";
import { RIDE_LEGEND, drawEnd, drawLinks, drawMarked, dropoffsFirst } from "../map/rides.js";
import { drawSiteMark, siteLegend } from "../map/sites.js";
import * as symbols from "../map/symbols.js";
import { bringIntoView, inView } from "../map/view.js";
import { letDrag } from "./dragging.js";

/** The answer of `places/`, as the store holds it. */
export const placesFrom = (found) => ({
  onGlobe: found.on_globe,
  hasRides: found.has_rides,
  depots: located(found.depots, "depot"),
  sites: located(found.sites, "site"),
  requests: located(found.requests, "request"),
});

/** `onMove(end, from)` is called when a marker has been dragged to its new `position`. Without it, none can be. */
export function mountMap(container, store, onChoose, onMove) {
  let view = null;
  const everything = () => [...store.places.depots, ...store.places.sites, ...store.places.requests.flatMap(endsOf)];

  function build(onGlobe) {
    const map = createMap(container, onGlobe, () => everything().map((place) => place.position));
    const at = (place) => map.latLngToContainerPoint(place.position);

    const whole = new CanvasLayer("places", (context, size) => {
      const { hasRides, requests, sites, depots } = store.places;
      const ends = requests.flatMap(endsOf).filter((end) => inView(at(end), size));
      const radius = symbols.dotRadius(ends.length);
      if (hasRides) drawLinks(context, requests, at);
      for (const end of dropoffsFirst(ends)) drawEnd(context, at(end), end, undefined, radius);
      for (const site of sites) drawSiteMark(context, at(site), site, radius);
      symbols.drawDepots(context, depots, at);
    }).addTo(map);

    const emphasis = new CanvasLayer("emphasis", (context) => {
      for (const place of [store.chosen, store.pointed].filter(Boolean)) drawMarked(context, place, at);
      if (store.chosen && store.chosen.kind !== "depot")
        symbols.drawLabel(context, at(store.chosen).add([0, 3]), nameOf(store.chosen));
    }).addTo(map);

    // Of markers that lie on one another, the chosen one is meant.
    const chosenEnds = () => (store.chosen ? endsOf(store.chosen) : []);
    const findAmong = (places, point) => nearest(places, (place) => point.distanceTo(at(place)));
    const find = (point) => findAmong([...chosenEnds(), ...everything()], point);
    if (onMove)
      letDrag(map, {
        // A finger that lands on a marker more often means to pan, so it must choose the marker first.
        find: (point, isFinger) => (isFinger ? findAmong(chosenEnds(), point) : find(point)),
        onDrag: () => [whole, emphasis].forEach((layer) => layer.redraw()),
        onDrop: onMove,
      });
    followPointer(map, {
      find,
      describe: describePlace,
      onPoint: (pointed) => store.set({ pointed: pickupOf(pointed) }),
      onChoose: (chosen) => onChoose(pickupOf(chosen)),
    });
    return { map, onGlobe, whole, emphasis };
  }

  store.watch(["places"], () => {
    const { onGlobe, hasRides, sites } = store.places;
    // An upload can turn a globe into a plane, and a Leaflet map cannot change its projection.
    if (view?.onGlobe !== onGlobe) {
      view?.map.remove();
      view = build(onGlobe);
    }
    const requests = hasRides ? RIDE_LEGEND : [["Request", symbols.drawStop]];
    setLegend([["Depot", symbols.drawDepot], ...requests, ...siteLegend(sites)]);
    view.whole.redraw();
  });
  store.watch(["pointed", "chosen"], () => view.emphasis.redraw());
  store.watch(["chosen"], () => store.chosen && bringIntoView(view.map, store.chosen.position));
}
