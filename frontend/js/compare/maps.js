/** Two maps that show the same part of the world, and mark the same thing. */

import { token } from "../lib/theme.js";
import { CanvasLayer } from "../map/canvas-layer.js";
import { mountMap } from "../plan/map-view.js";
import { successor } from "../plan/model.js";

const RING_PX = 8;

/** Calls `follow(from, to)` when `watch` reports a change on either side, but not for the change that it makes. */
function bothWays(pair, watch, follow) {
  let isFollowing = false;
  for (const [from, to] of [pair, pair.toReversed()]) {
    watch(from, () => {
      if (isFollowing) return;
      isFollowing = true;
      follow(from, to);
      isFollowing = false;
    });
  }
}

function linkViews(maps) {
  const copyView = (from, to) => to.setView(from.getCenter(), from.getZoom(), { animate: false });
  copyView(...maps.toReversed());
  bothWays(maps, (map, changed) => map.on("move", changed), copyView);
}

function linkMarks(stores, name) {
  bothWays(
    stores,
    (store, changed) => store.watch([name], changed),
    (from, to) => {
      // With `arriving` the other map does not look for the item: it follows the first one's view.
      to.set({ arriving: true, [name]: to.plan && successor(from[name], to.plan) });
      to.set({ arriving: false });
    },
  );
}

function ringChanges(map, plan, ids) {
  const changed = [...plan.routes.flatMap((route) => route.calls), ...plan.unserved].filter(({ id }) => ids.has(id));
  new CanvasLayer("changes", (context) => {
    context.strokeStyle = token("text");
    context.lineWidth = 1.25;
    for (const { x, y } of changed.map(({ position }) => map.latLngToContainerPoint(position))) {
      context.beginPath();
      context.arc(x, y, RING_PX, 0, 2 * Math.PI);
      context.stroke();
    }
  }).addTo(map);
}

export function mountMaps(containers, stores, requests) {
  const ids = new Set(requests.map(({ id }) => id));
  const maps = [];
  stores.forEach((store, side) =>
    mountMap(containers[side], store, (map) => {
      ringChanges(map, store.plan, ids);
      if (maps.push(map) === 2 && stores[0].plan.onGlobe === stores[1].plan.onGlobe) linkViews(maps);
    }),
  );
  linkMarks(stores, "pointed");
  linkMarks(stores, "chosen");
}
