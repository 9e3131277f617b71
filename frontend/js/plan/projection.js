/** The legs of a route in the map's container pixels. */

import { courseTo } from "./course.js";

const TOLERANCE_PX = 0.5;
const projected = new WeakMap();

/** A road has far more corners than pixels, so it is thinned once for each zoom, and only shifted as the map moves. */
export function legsOnMap(map, route) {
  const zoom = map.getZoom();
  if (projected.get(route)?.zoom !== zoom || projected.get(route).map !== map) {
    const project = (stop) => courseTo(stop).map((position) => map.project(position, zoom));
    const legs = route.stops.slice(1).map((stop) => L.LineUtil.simplify(project(stop), TOLERANCE_PX));
    projected.set(route, { map, zoom, legs });
  }
  const corner = map.getPixelBounds().min;
  return projected.get(route).legs.map((leg) => leg.map((point) => point.subtract(corner).round()));
}
