/** Rides on a map: a dot for the pickup, a square for the drop-off, and an arc between them. */

import { endsOf } from "../lib/places.js";
import { token } from "../lib/theme.js";
import * as symbols from "./symbols.js";

/** An arc is never mistaken for a leg, and the ride there and the ride back bend apart. */
const BEND = 0.14;
const LEAST_ARC_FOR_ARROW_PX = 26;

const sideways = (along) => L.point(along.y, -along.x);

function arc(context, from, to) {
  const control = from
    .add(to)
    .divideBy(2)
    .add(sideways(to.subtract(from)).multiplyBy(BEND));
  context.moveTo(from.x, from.y);
  context.quadraticCurveTo(control.x, control.y, to.x, to.y);
}

function arrow(context, from, to) {
  const along = to.subtract(from);
  const middle = from
    .add(to)
    .divideBy(2)
    .add(sideways(along).multiplyBy(BEND / 2));
  const step = along.multiplyBy(4 / from.distanceTo(to));
  const [left, tip, right] = [sideways(step).subtract(step), step, sideways(step).add(step).multiplyBy(-1)];
  context.moveTo(middle.x + left.x, middle.y + left.y);
  for (const { x, y } of [tip, right]) context.lineTo(middle.x + x, middle.y + y);
}

/** Thin arcs from each pickup to its drop-off, fainter the more there are. `at` gives an end's point. */
export function drawLinks(context, pickups, at, colour = token("map-place"), strength = 0.7) {
  context.save();
  context.globalAlpha = strength * Math.max(0.12, Math.min(1, 7 / Math.sqrt(pickups.length)));
  context.strokeStyle = colour;
  context.lineWidth = 1;
  for (const pickup of pickups) {
    context.beginPath();
    arc(context, at(pickup), at(pickup.partner));
    context.stroke();
  }
  context.restore();
}

/** Keeps what is drawn next out of a ring, where it would cover a stop's number. */
function spareRing(context, { x, y }) {
  const outside = new Path2D();
  outside.rect(0, 0, context.canvas.clientWidth, context.canvas.clientHeight);
  outside.moveTo(x + symbols.RING, y);
  outside.arc(x, y, symbols.RING, 0, 2 * Math.PI);
  context.clip(outside, "evenodd");
}

/** Rings what is pointed at or chosen. For either end of a ride it rings both, and shows the way between them. */
export function drawMarked(context, item, at) {
  const points = endsOf(item).map(at);
  if (item.partner) {
    context.save();
    for (const point of points) spareRing(context, point);
    context.beginPath();
    arc(context, ...points);
    if (points[0].distanceTo(points[1]) > LEAST_ARC_FOR_ARROW_PX) arrow(context, ...points);
    symbols.strokeWithHalo(context, 1.5);
    context.restore();
  }
  for (const point of points) symbols.drawRing(context, point);
}

/** In the order to draw them: where one ride ends and another begins, the dot then shows inside the square. */
export const dropoffsFirst = (ends) => [
  ...ends.filter((end) => end.isDropoff),
  ...ends.filter((end) => !end.isDropoff),
];

export const drawEnd = (context, point, end, colour, radius) =>
  (end.isDropoff ? symbols.drawDropoff : symbols.drawStop)(context, point, colour, radius);

function sampleLink(context, { x, y }) {
  context.beginPath();
  arc(context, L.point(x - 8, y + 4), L.point(x + 8, y - 2));
  context.strokeStyle = token("map-place");
  context.stroke();
}

export const RIDE_LEGEND = [
  ["Pickup", symbols.drawStop],
  ["Drop-off", symbols.drawDropoff],
  ["Ride", sampleLink],
];
