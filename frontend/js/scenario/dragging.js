/** Lets markers that are painted on a canvas be dragged. */

const SLACK_PX = 5;

/**
 * `find(point, isFinger)` gives the place to take hold of, or null. Its `position` follows the pointer, with a call of
 * `onDrag()` at each step and of `onDrop(place, from)` at the end. Escape puts it back.
 */
export function letDrag(map, { find, onDrag, onDrop }) {
  const container = map.getContainer();
  const mapLife = new AbortController();
  map.on("unload", () => mapLife.abort());

  function hold(place, start) {
    const from = place.position;
    const grip = map.latLngToContainerPoint(from).subtract(start);
    const holding = new AbortController();
    const listen = (type, listener) => addEventListener(type, listener, { signal: holding.signal });
    const release = () => {
      holding.abort();
      map.dragging.enable();
    };
    const cancel = () => {
      release();
      place.position = from;
      onDrag();
    };

    map.dragging.disable();
    listen("pointermove", (event) => {
      const point = map.mouseEventToContainerPoint(event);
      if (place.position === from && point.distanceTo(start) < SLACK_PX) return;
      const { lat, lng } = map.wrapLatLng(map.containerPointToLatLng(point.add(grip)));
      place.position = [lat, lng];
      onDrag();
    });
    listen("pointerup", () => {
      release();
      if (place.position !== from) onDrop(place, from);
    });
    listen("pointercancel", cancel);
    listen("keydown", ({ key }) => key === "Escape" && cancel());
  }

  function press(event) {
    if (event.button !== 0 || !event.isPrimary || event.target.closest(".leaflet-control")) return;
    const point = map.mouseEventToContainerPoint(event);
    const place = find(point, event.pointerType === "touch");
    if (place) hold(place, point);
  }

  // Before Leaflet sees the press, which would begin to pan.
  container.addEventListener("pointerdown", press, { capture: true, signal: mapLife.signal });
}
