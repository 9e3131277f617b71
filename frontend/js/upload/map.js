/** The places in the files, on a map. */

import { fill } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { nameOf, positionOf } from "../lib/places.js";
import { CanvasLayer } from "../map/canvas-layer.js";
import { createMap } from "../map/create.js";
import { followPointer, nearest } from "../map/pointer.js";
import * as symbols from "../map/symbols.js";
import { inView } from "../map/view.js";

const NOUNS = { requests: "request", depots: "depot", sites: "charging site" };

/** `onClick` gets the Leaflet position of a click. */
export function mountPreviewMap(part, onClick) {
  let points = [];
  let view = null;
  const of = (table) => points.filter((point) => point.table === table);

  function build(onGlobe) {
    const map = createMap(part("map"), onGlobe, () => points.map(({ position }) => position));
    const at = ({ position }) => map.latLngToContainerPoint(position);
    const layer = new CanvasLayer("preview", (context, size) => {
      const shown = (table) => of(table).filter((point) => inView(at(point), size));
      const [sites, stops] = [shown("sites"), shown("requests")];
      const radius = symbols.dotRadius(sites.length + stops.length);
      for (const site of sites) symbols.drawSite(context, at(site), false, radius);
      for (const stop of stops)
        (stop.is_dropoff ? symbols.drawDropoff : symbols.drawStop)(context, at(stop), undefined, radius);
      symbols.drawDepots(context, of("depots"), at);
    }).addTo(map);
    followPointer(map, {
      find: (pixel) => nearest(points, (point) => pixel.distanceTo(at(point))),
      describe: (point) => ({ title: nameOf(point), note: point.position.join(", "), facts: [] }),
      onPoint() {},
      onChoose() {},
    });
    map.on("click", ({ latlng }) => onClick(map.wrapLatLng(latlng)));
    return { map, layer, onGlobe };
  }

  function clear() {
    view?.map.remove();
    view = null;
  }

  function show(preview) {
    points = preview.points.map((point) => ({ ...point, position: positionOf(point) }));
    const counts = Object.keys(NOUNS).map((table) => [of(table).filter((point) => !point.is_dropoff).length, table]);
    const words = counts.filter(([number]) => number > 0).map(([number, table]) => count(number, NOUNS[table]));
    fill(part("count"), words.join(" · ") || "No place could be read yet.");
    if (view?.onGlobe !== preview.on_globe) {
      clear();
      view = build(preview.on_globe);
    }
    view.map.fire("refit");
    view.layer.redraw();
  }

  return { show, clear };
}
