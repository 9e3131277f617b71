/** What part of the world a map shows. */

const PADDING = { paddingTopLeft: [48, 48], paddingBottomRight: [28, 30] };
const MARGIN_PX = 15;

/** Whether a mark at a point of the container would show. */
export const inView = ({ x, y }, size) =>
  x > -MARGIN_PX && y > -MARGIN_PX && x < size.x + MARGIN_PX && y < size.y + MARGIN_PX;

/** Shows the positions, but keeps some surroundings where they all lie at one spot. */
export function fit(map, positions, options) {
  if (positions.length > 0) map.fitBounds(positions, { ...PADDING, maxZoom: map.getMaxZoom() - 4, ...options });
}

export function bringIntoView(map, position) {
  if (!map.getBounds().contains(position)) map.panTo(position);
}

/** `show` zooms to some positions. `leave` goes back to the view before, unless the map has been moved since. */
export function createCloseUp(map) {
  let before = null;
  map.on("movestart", () => (before = null));
  return {
    show(positions) {
      const view = before ?? [map.getCenter(), map.getZoom()];
      fit(map, positions, { animate: false });
      before = view;
    },
    leave() {
      if (before) map.setView(...before, { animate: false });
    },
  };
}
