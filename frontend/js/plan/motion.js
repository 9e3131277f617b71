/** Where a vehicle is at a time, and how much charge it has. */

import { hasBattery } from "./model.js";

const between = (from, to, share) => from + (to - from) * share;
const shareOf = (time, from, to) => (to > from ? Math.min(1, Math.max(0, (time - from) / (to - from))) : 1);

/** `position` and `kwh` at `time`. `out` says that the route is under way, and `charging` that it is plugged in. */
export function vehicleAt(route, time) {
  const { stops } = route;
  const next = stops.find((stop) => time <= stop.depart_min) ?? stops.at(-1);
  const out = time > stops[0].depart_min && time < stops.at(-1).arrive_min;
  const energy = (from, to, share) => (hasBattery(route) ? between(from, to, share) : null);

  if (next.order === 0 || time >= next.arrive_min) {
    const kwh = energy(next.arrive_kwh, next.depart_kwh, shareOf(time, next.start_min, next.depart_min));
    return { out, position: next.position, kwh, charging: next.kind === "charge" && time >= next.start_min };
  }
  const last = stops[next.order - 1];
  const share = shareOf(time, last.depart_min, next.arrive_min);
  const position = last.position.map((value, axis) => between(value, next.position[axis], share));
  return { out, position, kwh: energy(last.depart_kwh, next.arrive_kwh, share), charging: false };
}
