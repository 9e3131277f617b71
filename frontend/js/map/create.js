/** An empty map of the globe or of a plane, with its controls. A position is [lat, lon] or, on a plane, [y, x]. */

import { el, icon } from "../lib/dom.js";
import { gridLayer } from "./grid.js";
import { fit } from "./view.js";

/** A plane whose unit is the km. The scale control expects distances in metres. */
const PLANE = L.extend({}, L.CRS.Simple, { distance: (from, to) => 1000 * L.CRS.Simple.distance(from, to) });

function addTiles(map, { tileUrl, tileAttribution }) {
  if (!tileUrl) return;
  // The attribution is the operator's own HTML, from the settings.
  L.control.attribution({ prefix: false }).addTo(map);
  // Django's same-origin policy sends no referrer, and OpenStreetMap refuses tiles without one.
  L.tileLayer(tileUrl, { attribution: tileAttribution, referrerPolicy: "strict-origin", maxZoom: 19 }).addTo(map);
}

function addFitButton(map, onclick) {
  const label = "Show everything";
  const bar = el("div", { class: "leaflet-bar" });
  bar.append(el("button", { type: "button", title: label, "aria-label": label, onclick }, icon("fit")));
  L.DomEvent.disableClickPropagation(bar);
  const control = L.control({ position: "topleft" });
  control.onAdd = () => bar;
  control.addTo(map);
}

/**
 * `everything()` gives all positions, and `atFirst()` those that the map shows until the person moves it. Fire "refit"
 * on the map when they have changed.
 */
export function createMap(container, onGlobe, everything, atFirst = everything) {
  const map = L.map(container, {
    crs: onGlobe ? L.CRS.EPSG3857 : PLANE,
    center: [0, 0],
    zoom: 2,
    minZoom: onGlobe ? 1 : -16,
    maxZoom: onGlobe ? 19 : 12,
    zoomSnap: 0.05,
    attributionControl: false,
    trackResize: false,
  });
  gridLayer(map, onGlobe).addTo(map);
  if (onGlobe) addTiles(map, container.dataset);
  L.control.scale({ imperial: false }).addTo(map);

  let fitted = null;
  const show = (positions) => {
    fit(map, positions(), { animate: false });
    fitted = positions;
  };
  map.on("dragstart zoomstart", () => (fitted = null));
  map.on("refit", () => fitted && show(fitted));
  addFitButton(map, () => show(everything));
  show(atFirst);

  // Panels around the map come and go, which the window's resize event does not tell.
  const observer = new ResizeObserver(() => {
    map.invalidateSize();
    map.fire("refit");
  });
  observer.observe(container);
  map.on("unload", () => observer.disconnect());
  return map;
}
