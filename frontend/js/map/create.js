/** An empty map of the globe or of a plane, with its controls. A position is [lat, lon] or, on a plane, [y, x]. */

import { el, icon } from "../lib/dom.js";
import { gridLayer } from "./grid.js";

/** A plane whose unit is the km. The scale control expects distances in metres. */
const PLANE = L.extend({}, L.CRS.Simple, { distance: (from, to) => 1000 * L.CRS.Simple.distance(from, to) });

const PADDING = { paddingTopLeft: [44, 44], paddingBottomRight: [44, 36] };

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

export function fit(map, positions, animate = true) {
  if (positions.length === 0) return;
  const maxZoom = map.options.crs === PLANE ? 8 : 15;
  map.fitBounds(L.latLngBounds(positions), { ...PADDING, maxZoom, animate });
}

/** Moves the map only if some of the positions are out of view. */
export function bringIntoView(map, positions) {
  if (positions.length === 0 || map.getBounds().contains(L.latLngBounds(positions))) return;
  if (positions.length === 1) map.panTo(positions[0]);
  else fit(map, positions);
}

/** `everything()` gives the positions that the map shows until the person moves it. */
export function createMap(container, onGlobe, everything) {
  const map = L.map(container, {
    crs: onGlobe ? L.CRS.EPSG3857 : PLANE,
    center: [0, 0],
    zoom: 2,
    minZoom: onGlobe ? 1 : -16,
    maxZoom: onGlobe ? 19 : 12,
    zoomSnap: 0.1,
    attributionControl: false,
    trackResize: false,
  });
  gridLayer(map, onGlobe).addTo(map);
  if (onGlobe) addTiles(map, container.dataset);
  L.control.scale({ imperial: false }).addTo(map);

  let untouched = true;
  const showEverything = () => {
    fit(map, everything(), false);
    untouched = true;
  };
  map.on("dragstart zoomstart", () => (untouched = false));
  addFitButton(map, showEverything);
  showEverything();

  // Panels around the map come and go, which the window's resize event does not tell.
  const observer = new ResizeObserver(() => {
    map.invalidateSize();
    if (untouched) showEverything();
  });
  observer.observe(container);
  map.on("unload", () => observer.disconnect());
  return map;
}

export const inView = (point, size) => point.x >= -15 && point.y >= -15 && point.x <= size.x + 15 && point.y <= size.y + 15;
