/** The small charts inside the report's tables. Each stands beside its figures, or has them as its label. */

import { svg } from "../lib/dom.js";
import { clock, count } from "../lib/format.js";

const DAY = { width: 192, height: 30 };
const CHANGE = { height: 132, text: 20 };

/** One bar of [colour, value] parts, in which `most` takes the whole width. */
export function stackedBar(parts, most) {
  let from = 0;
  const part = ([colour, value]) => {
    const [x, width] = [from, (100 * value) / (most || 1)];
    from += width;
    return svg("rect", { x: `${x}%`, width: `${width}%`, height: "100%", "data-colour": colour });
  };
  return svg("svg", { class: "stacked-bar", "aria-hidden": "true" }, parts.map(part));
}

/** The whole hours and the most vehicles that the day charts of these sites share. */
export function dayScale(sites) {
  const times = sites.flatMap(({ occupancy }) => (occupancy.length ? [occupancy[0][0], occupancy.at(-1)[0]] : []));
  if (times.length === 0) return null;
  const [from, to] = [60 * Math.floor(Math.min(...times) / 60), 60 * Math.ceil(Math.max(...times) / 60)];
  const most = Math.max(2, ...sites.map((site) => site.peak_vehicles));
  const step = 60 * Math.ceil((to - from) / 60 / 4);
  const ticks = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, index) => from + index * step);
  return {
    ticks,
    x: (minute) => 16 + ((DAY.width - 32) * (minute - from)) / (to - from),
    y: (vehicles) => DAY.height - 1 - ((DAY.height - 3) * vehicles) / most,
  };
}

export function dayAxis({ ticks, x }) {
  const label = (minute) => svg("text", { x: x(minute), y: 10 }, clock(minute % 1440));
  return svg("svg", { class: "day-axis", width: DAY.width, height: 13, "aria-hidden": "true" }, ticks.map(label));
}

/** The vehicles at a site over the day. Those beyond its plugs are marked. */
export function dayChart({ occupancy, plugs }, { ticks, x, y }) {
  const stays = occupancy
    .slice(0, -1)
    .map(([from, vehicles], index) => ({ from, to: occupancy[index + 1][0], vehicles }))
    .filter(({ vehicles }) => vehicles > 0);
  const block = ({ from, to }, low, high, kind) =>
    high > low &&
    svg("rect", { class: kind, x: x(from), width: Math.max(1, x(to) - x(from)), y: y(high), height: y(low) - y(high) });
  const blocks = (stay) => {
    const plugged = Math.min(stay.vehicles, plugs ?? Infinity);
    return [block(stay, 0, plugged, "plugged"), block(stay, plugged, stay.vehicles, "excess")];
  };
  const words = stays.map(({ from, to, vehicles }) => `${clock(from)} to ${clock(to)}: ${count(vehicles, "vehicle")}`);
  return svg(
    "svg",
    { class: "day-chart", ...DAY, role: "img", "aria-label": words.join("; ") || "Not used" },
    ticks.map((minute) => svg("line", { x1: x(minute), x2: x(minute), y1: 0, y2: y(0) })),
    svg("line", { x1: 0, x2: DAY.width, y1: y(0), y2: y(0) }),
    stays.map(blocks),
  );
}

/** One column of a bar chart whose values run from `low` to `high`, on a base line that goes on into its neighbours. */
export function changeBar(value, text, [low, high]) {
  const room = CHANGE.height - CHANGE.text * (low < 0 ? 2 : 1) - 1;
  const y = (level) => CHANGE.text + (room * (high - level)) / (high - low);
  const [top, bottom] = [y(Math.max(0, value)), y(Math.min(0, value))];
  return svg(
    "svg",
    { class: "change-bar", height: CHANGE.height, role: "img", "aria-label": text },
    svg("rect", { class: value < 0 ? "less" : "more", x: "28%", width: "44%", y: top, height: bottom - top }),
    svg("line", { x1: 0, x2: "100%", y1: y(0), y2: y(0) }),
    svg("text", { x: "50%", y: value < 0 ? bottom + 14 : top - 6 }, text),
  );
}
