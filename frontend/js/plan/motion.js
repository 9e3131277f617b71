/** Where a vehicle is at a time, how much charge it has, and who is on board. */

import { onTheWayTo } from "./course.js";
import { hasBattery, isRefill } from "./model.js";

const between = (from, to, share) => from + (to - from) * share;
const shareOf = (time, from, to) => (to > from ? Math.min(1, Math.max(0, (time - from) / (to - from))) : 1);

/** A passenger counts from the start of the pickup to the end of the drop-off, as the bars of a lane do. */
const ridersAt = (route, time) =>
  route.pickups.filter((pickup) => pickup.start_min <= time && time < pickup.partner.depart_min).length;

/** `position`, `kwh` and `riders` at `time`. `out`: the route is under way. `refill`: "charge", "swap" or null. */
export function vehicleAt(route, time) {
  const { stops } = route;
  const next = stops.find((stop) => time <= stop.depart_min) ?? stops.at(-1);
  const out = time > stops[0].depart_min && time < stops.at(-1).arrive_min;
  const riders = ridersAt(route, time);
  const energy = (from, to, share) => (hasBattery(route) ? between(from, to, share) : null);

  if (next.order === 0 || time >= next.arrive_min) {
    const done = shareOf(time, next.start_min, next.depart_min);
    const kwh = energy(next.arrive_kwh, next.depart_kwh, next.kind === "swap" ? Math.floor(done) : done);
    const refill = isRefill(next) && time >= next.start_min ? next.kind : null;
    return { out, riders, position: next.position, kwh, refill };
  }
  const last = stops[next.order - 1];
  const share = shareOf(time, last.depart_min, next.arrive_min);
  const position = onTheWayTo(next, share);
  return { out, riders, position, kwh: energy(last.depart_kwh, next.arrive_kwh, share), refill: null };
}
