/** Who is on board, as a bar for each ride under its vehicle's lane. */

import { el } from "../lib/dom.js";
import { placed, shareOf } from "./time-axis.js";

const ROW_PX = 12;
/** With more rows than this, they share its height and lose their labels. */
const MOST_FULL_ROWS = 6;

/** Each ride takes the first row that is free at its pickup, so there are as many rows as riders at once. */
function rowsOf(pickups) {
  const freeAfter = [];
  return pickups.map(({ order, partner }) => {
    const free = freeAfter.findIndex((last) => last < order);
    const row = free < 0 ? freeAfter.length : free;
    freeAfter[row] = partner.order;
    return row;
  });
}

/** The band, and its bars by their pickups. */
export function riderBand(route, day) {
  const rows = rowsOf(route.pickups);
  const depth = Math.max(0, ...rows) + 1;
  const pitch = ROW_PX * Math.min(1, MOST_FULL_ROWS / depth);
  const bars = new Map();
  route.pickups.forEach((pickup, index) => {
    const bar = el("span", { class: "rider" }, pitch === ROW_PX && el("span", {}, pickup.id));
    bar.style.width = shareOf(day.from + pickup.partner.depart_min - pickup.start_min, day);
    bar.style.top = `${rows[index] * pitch}px`;
    bar.style.height = `${Math.max(1, pitch - 1)}px`;
    bars.set(pickup, placed(bar, pickup.start_min, day));
  });
  const band = el("div", { class: "riders" }, [...bars.values()]);
  band.style.height = `${depth * pitch + 2}px`;
  return { band, bars };
}
