/** The colours of the routes on both maps. */

import { ROUTE_COLOURS } from "../lib/theme.js";

/** A vehicle has one colour on both maps, and one that only the second plan uses has the next that is rarest there. */
export function shareColours([before, after], sameVehicle) {
  const colours = after.routes.map((_, index) => before.routes[sameVehicle[index]]?.colour);
  const inTurn = Array.from({ length: ROUTE_COLOURS }, (_, step) => (before.routes.length + step) % ROUTE_COLOURS);
  const uses = (colour) => colours.filter((other) => other === colour).length;
  after.routes.forEach((route, index) => {
    route.colour = colours[index] ??= inTurn.toSorted((one, other) => uses(one) - uses(other))[0];
  });
}
