/** Paints a plan. `at` maps each stop and place to its point on the screen. */

import { token } from "../lib/theme.js";
import { drawChargerLabels, drawSiteMark, isFaint } from "../map/sites.js";
import * as symbols from "../map/symbols.js";
import { inView } from "../map/view.js";

const LEAST_LEG_FOR_ARROW_PX = 44;

export const colourOf = (route) => token(`route-${route.colour}`);

function stroke(context, points, colour, width) {
  context.beginPath();
  for (const { x, y } of points) context.lineTo(x, y);
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

function drawArrows(context, points, colour) {
  points.slice(1).forEach((to, index) => {
    const from = points[index];
    const length = from.distanceTo(to);
    if (length < LEAST_LEG_FOR_ARROW_PX) return;
    const along = to.subtract(from).multiplyBy(4.5 / length);
    const across = L.point(-along.y, along.x);
    // Short of half way, so that the arrows of a leg there and back do not cross.
    const middle = from.add(to.subtract(from).multiplyBy(0.4));
    const tail = middle.subtract(along);
    stroke(context, [tail.add(across), middle.add(along.divideBy(2)), tail.subtract(across)], colour, 2.5);
  });
}

export function paintPlan(context, size, plan, at) {
  const visible = (items) => items.filter((item) => inView(at.get(item), size));
  const deliveries = visible(plan.routes.flatMap((route) => route.deliveries));
  const requests = visible(plan.requests);
  const radius = symbols.dotRadius(deliveries.length + requests.length);

  for (const site of plan.sites) if (isFaint(site)) drawSiteMark(context, at.get(site), site, radius);
  for (const route of plan.routes) {
    stroke(
      context,
      route.stops.map((stop) => at.get(stop)),
      colourOf(route),
      radius > 3 ? 2 : 1.1,
    );
  }
  for (const stop of deliveries) symbols.drawStop(context, at.get(stop), colourOf(stop.route), radius);
  for (const request of requests) symbols.drawStop(context, at.get(request), undefined, radius);
  for (const site of plan.sites) if (!isFaint(site)) drawSiteMark(context, at.get(site), site, radius);
  drawChargerLabels(context, visible(plan.sites), (site) => at.get(site));
  for (const place of visible(plan.unserved)) symbols.drawUnserved(context, at.get(place));
  symbols.drawDepots(context, plan.depots, (depot) => at.get(depot));
}

/** One route over the faded rest, with its direction and, where there is room, the numbers of its stops. */
export function paintRoute(context, route, at) {
  const colour = colourOf(route);
  const points = route.stops.map((stop) => at.get(stop));
  stroke(context, points, token("surface"), 6);
  stroke(context, points, colour, 3);
  drawArrows(context, points, colour);

  const numbered = [];
  for (const stop of route.deliveries) {
    if (numbered.every((other) => at.get(other).distanceTo(at.get(stop)) > 16)) numbered.push(stop);
    else symbols.drawStop(context, at.get(stop), colour);
  }
  for (const stop of numbered) symbols.drawNumberedStop(context, at.get(stop), colour, String(stop.number));
  for (const stop of route.stops) if (stop.site) drawSiteMark(context, at.get(stop), stop.site);
}
