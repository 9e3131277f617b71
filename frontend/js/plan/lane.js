/** One vehicle's day as a drawing. Its x unit is the minute, so the browser alone fits it to any width. */

import { el, icon, svg } from "../lib/dom.js";
import { hasBattery, isRefill, socOf } from "./model.js";
import { placed } from "./time-axis.js";

const HEIGHT = 36;
const FULL_Y = 3;
const EMPTY_Y = 26;
const BAR = { top: 27, height: 6 };

const box = (from, to, top = BAR.top, height = BAR.height) =>
  to > from ? `M${from} ${top}H${to}v${height}H${from}z` : "";
const path = (name, parts) => svg("path", { class: name, d: parts.join("") });

function chargeCurve(route) {
  const y = (energy) => EMPTY_Y - ((EMPTY_Y - FULL_Y) * socOf(route, energy)) / 100;
  const points = route.stops.flatMap((stop) => [
    `${stop.arrive_min} ${y(stop.arrive_kwh)}`,
    // A swap is a step, since the full battery comes all at once.
    `${stop.kind === "swap" ? stop.depart_min : stop.start_min} ${y(stop.arrive_kwh)}`,
    `${stop.depart_min} ${y(stop.depart_kwh)}`,
  ]);
  const line = `M${points.slice(2).join("L")}`;
  return [
    path("lane-area", [line, `V${EMPTY_Y}H${route.stops[0].depart_min}z`]),
    path("lane-reserve", [`M${route.start_min} ${y(route.reserve_kwh)}H${route.end_min}`]),
    path("lane-charge", [line]),
  ];
}

export function laneDrawing(route, { from, to }) {
  const [, ...reached] = route.stops;
  const charges = reached.filter(isRefill);
  const waits = reached.filter((stop) => stop.start_min > stop.arrive_min);
  const [top, height] = hasBattery(route) ? [BAR.top, BAR.height] : [12, 12];
  const bar = (start, end) => box(start, end, top, height);
  return svg(
    "svg",
    {
      class: "lane-drawing",
      viewBox: `${from} 0 ${to - from} ${HEIGHT}`,
      preserveAspectRatio: "none",
      "aria-hidden": "true",
    },
    path(
      "lane-plugged",
      charges.map((stop) => box(stop.start_min, stop.depart_min, FULL_Y, BAR.top - FULL_Y)),
    ),
    hasBattery(route) && chargeCurve(route),
    path(
      "lane-driving",
      reached.map((stop) => bar(route.stops[stop.order - 1].depart_min, stop.arrive_min)),
    ),
    path(
      "lane-waiting",
      waits.map((stop) => `M${stop.arrive_min} ${top + height / 2}H${stop.start_min}`),
    ),
    // A stop of no length still needs a mark.
    path(
      "lane-service",
      route.calls.map((stop) => bar(stop.start_min, Math.max(stop.depart_min, stop.start_min + (to - from) / 900))),
    ),
    path(
      "lane-charging",
      charges.map((stop) => bar(stop.start_min, stop.depart_min)),
    ),
  );
}

/** A sign on the charge line for each swap. They lie over the drawing, which would stretch them. */
export const swapSigns = (route, day) =>
  route.stops
    .filter(({ kind }) => kind === "swap")
    .map((stop) => placed(el("span", { class: "swap-sign" }, icon("swap")), stop.depart_min, day));

/** A frame around a stop, to put into its lane's drawing. */
export const stopFrame = (stop) =>
  path("lane-frame", [box(stop.arrive_min, Math.max(stop.depart_min, stop.arrive_min + 0.1), 1.5, HEIGHT - 3)]);

/** The stop at a time, give or take `slack` minutes. */
export function stopAt(route, time, slack) {
  const away = (stop) => Math.max(stop.arrive_min - time, time - stop.depart_min, 0);
  const closest = route.stops.reduce((best, stop) => (away(stop) < away(best) ? stop : best));
  return away(closest) <= slack ? closest : null;
}
