/** Paints a plan. `at` maps each stop and place to its point on the screen, and may map a route to its legs' points. */

import { endsOf } from "../lib/places.js";
import { token } from "../lib/theme.js";
import { drawEnd, drawLinks, dropoffsFirst } from "../map/rides.js";
import { drawChargerLabels, drawSiteMark, isFaint } from "../map/sites.js";
import * as symbols from "../map/symbols.js";
import { inView } from "../map/view.js";
import { lengthsAlong, locate } from "./course.js";

const LEAST_LEG_FOR_ARROW_PX = 44;
/** Beyond this many rides, their arcs would hide the routes, so only a marked route shows its own. */
const MOST_LINKED_RIDES = 100;

export const colourOf = (route) => token(`route-${route.colour}`);

function stroke(context, points, colour, width) {
  context.beginPath();
  for (const { x, y } of points) context.lineTo(x, y);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

const legsOf = (route, at) =>
  at.get(route) ?? route.stops.slice(1).map((stop, index) => [at.get(route.stops[index]), at.get(stop)]);

/** The points on the screen that a route's line goes through. */
export const lineOf = (route, at) => legsOf(route, at).flat();

function drawArrow(context, leg, colour) {
  const lengths = lengthsAlong(leg, (from, to) => from.distanceTo(to));
  if (lengths.at(-1) < LEAST_LEG_FOR_ARROW_PX) return;
  // Short of half way, so that the arrows of a leg there and back do not cross.
  const [next, share] = locate(lengths, 0.4);
  const stretch = leg[next].subtract(leg[next - 1]);
  const along = stretch.multiplyBy(4.5 / (lengths[next] - lengths[next - 1]));
  const across = L.point(-along.y, along.x);
  const middle = leg[next - 1].add(stretch.multiplyBy(share));
  const tail = middle.subtract(along);
  stroke(context, [tail.add(across), middle.add(along.divideBy(2)), tail.subtract(across)], colour, 2.5);
}

function paintLinks(context, plan, at) {
  const pointOf = (end) => at.get(end);
  drawLinks(context, plan.requests, pointOf);
  if (plan.pickups.length > MOST_LINKED_RIDES) return;
  for (const route of plan.routes) drawLinks(context, route.pickups, pointOf, colourOf(route), 0.35);
}

function paintUnserved(context, end, point) {
  if (end.isDropoff) symbols.drawDropoff(context, point, token("danger"), 4.6);
  else symbols.drawUnserved(context, point);
}

export function paintPlan(context, size, plan, at) {
  const visible = (items) => items.filter((item) => inView(at.get(item), size));
  const calls = visible(plan.routes.flatMap((route) => route.calls));
  const requests = visible(plan.requests.flatMap(endsOf));
  const radius = symbols.dotRadius(calls.length + requests.length);

  for (const site of plan.sites) if (isFaint(site)) drawSiteMark(context, at.get(site), site, radius);
  if (plan.hasRides) paintLinks(context, plan, at);
  for (const route of plan.routes) stroke(context, lineOf(route, at), colourOf(route), radius > 3 ? 2 : 1.1);
  for (const stop of dropoffsFirst(calls)) drawEnd(context, at.get(stop), stop, colourOf(stop.route), radius);
  for (const request of dropoffsFirst(requests)) drawEnd(context, at.get(request), request, undefined, radius);
  for (const site of plan.sites) if (!isFaint(site)) drawSiteMark(context, at.get(site), site, radius);
  drawChargerLabels(context, visible(plan.sites), (site) => at.get(site));
  if (plan.hasRides) drawLinks(context, plan.unserved, (end) => at.get(end), token("danger"), 1);
  for (const end of visible(plan.unserved.flatMap(endsOf))) paintUnserved(context, end, at.get(end));
  symbols.drawDepots(context, plan.depots, (depot) => at.get(depot));
}

/** One route over the faded rest, with its direction and, where there is room, the numbers of its stops, of the `marked` ones first. */
export function paintRoute(context, route, at, marked) {
  const colour = colourOf(route);
  const points = lineOf(route, at);
  drawLinks(context, route.pickups, (end) => at.get(end), colour);
  stroke(context, points, token("surface"), 6);
  stroke(context, points, colour, 3);
  for (const leg of legsOf(route, at)) drawArrow(context, leg, colour);

  const numbered = [];
  for (const stop of new Set([...marked.filter((end) => end.route === route && end.number), ...route.calls])) {
    if (numbered.every((other) => at.get(other).distanceTo(at.get(stop)) > 16)) numbered.push(stop);
    else drawEnd(context, at.get(stop), stop, colour);
  }
  for (const stop of numbered)
    symbols.drawNumberedStop(context, at.get(stop), colour, String(stop.number), stop.isDropoff);
  for (const stop of route.stops) if (stop.site) drawSiteMark(context, at.get(stop), stop.site);
}
