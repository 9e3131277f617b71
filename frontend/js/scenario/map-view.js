/** The scenario's places on the map. */

import { describePlace, nameOf } from "../lib/places.js";
import { CanvasLayer } from "../map/canvas-layer.js";
import { createMap } from "../map/create.js";
import { setLegend } from "../map/legend.js";
import { followPointer, nearest } from "../map/pointer.js";
import { drawSiteMark, siteLegend } from "../map/sites.js";
import * as symbols from "../map/symbols.js";
import { bringIntoView, inView } from "../map/view.js";

export function mountMap(container, store, onChoose) {
  let view = null;
  const everything = () => [...store.places.depots, ...store.places.sites, ...store.places.requests];

  function build(onGlobe) {
    const map = createMap(container, onGlobe, () => everything().map((place) => place.position));
    const at = (place) => map.latLngToContainerPoint(place.position);

    const whole = new CanvasLayer("places", (context, size) => {
      const { requests, sites, depots } = store.places;
      const points = requests.map(at).filter((point) => inView(point, size));
      const radius = symbols.dotRadius(points.length);
      for (const point of points) symbols.drawStop(context, point, undefined, radius);
      for (const site of sites) drawSiteMark(context, at(site), site, radius);
      symbols.drawDepots(context, depots, at);
    }).addTo(map);

    const emphasis = new CanvasLayer("emphasis", (context) => {
      for (const place of [store.chosen, store.pointed].filter(Boolean)) symbols.drawRing(context, at(place));
      if (store.chosen && store.chosen.kind !== "depot")
        symbols.drawLabel(context, at(store.chosen).add([0, 3]), nameOf(store.chosen));
    }).addTo(map);

    followPointer(map, {
      find: (point) => nearest(everything(), (place) => point.distanceTo(at(place))),
      describe: describePlace,
      onPoint: (pointed) => store.set({ pointed }),
      onChoose,
    });
    return { map, onGlobe, whole, emphasis };
  }

  store.watch(["places"], () => {
    const { onGlobe, sites } = store.places;
    // An upload can turn a globe into a plane, and a Leaflet map cannot change its projection.
    if (view?.onGlobe !== onGlobe) {
      view?.map.remove();
      view = build(onGlobe);
    }
    setLegend([["Depot", symbols.drawDepot], ["Request", symbols.drawStop], ...siteLegend(sites)]);
    view.whole.redraw();
  });
  store.watch(["pointed", "chosen"], () => view.emphasis.redraw());
  store.watch(["chosen"], () => store.chosen && bringIntoView(view.map, store.chosen.position));
}
