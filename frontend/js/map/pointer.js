/** Finds what the pointer is on. Points are in the map's container pixels. */

import { hideTip, showTip } from "../lib/tip.js";

const REACH_PX = matchMedia("(pointer: coarse)").matches ? 18 : 10;

/** The item with the least `distance`, if that is within reach. The first wins a tie. */
export function nearest(items, distance, reach = REACH_PX) {
  let best = null;
  let least = reach;
  for (const item of items) {
    const away = distance(item);
    if (away < least) [best, least] = [item, away];
  }
  return best;
}

export function distanceToLine(point, line) {
  let least = Infinity;
  for (let index = 1; index < line.length; index++) {
    least = Math.min(least, L.LineUtil.pointToSegmentDistance(point, line[index - 1], line[index]));
  }
  return least;
}

/** Reports what `find(point)` gives under the pointer, or null, and shows what `describe` says of it. */
export function followPointer(map, { find, describe, onPoint, onChoose }) {
  const report = (found, event) => {
    map.getContainer().classList.toggle("pointing", found !== null);
    if (found) showTip(describe(found), event.originalEvent);
    else hideTip();
    onPoint(found);
  };
  map.on("mousemove", (event) => report(event.originalEvent.buttons ? null : find(event.containerPoint), event));
  map.on("mouseout movestart", () => report(null));
  map.on("click", (event) => onChoose(find(event.containerPoint)));
}
